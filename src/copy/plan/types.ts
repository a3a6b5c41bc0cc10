import type { Dictionary } from '../../core/objects.js';
import type { Path, Trail } from '../../core/path.js';
import type { Cursor } from '../../core/patterns.js';
import type { Type } from '../../core/types.js';
import type { Kind } from '../../core/values/kinds.js';
import type { Rule } from '../../fields/rule.js';
import type { CopyOptions } from '../options/types.js';

// Terms lead to plans, and plans to the terms below. So these types stand together, below every stage that uses them.

/** All that governs a place, as far as it does not depend on the data. */
export interface Terms {
  cursor: Cursor<Rule> | undefined;
  strategies: number;
  rule: Rule | undefined;
  /** A value of another type is converted to that of the present one. */
  coerce: boolean;
  /** A pattern or the rule `-` leaves the place alone. */
  isIgnored: boolean;
  /** The plans for a container at this place, once they have been looked up. */
  planCache: PlanCache | undefined;
}

/** One field or item of the target. */
export interface Place {
  at: Trail;
  /** The container that it is in; `undefined` for the root. */
  container: Container | undefined;
  terms: Terms;
  /** The declared type: the rule's, or the item type of its collection. */
  type: Type | undefined;
  /** Its value lies, at some depth, behind the setter of a model or of another instance. */
  behind: 'model' | 'instance' | undefined;
  /** The copy of that value which is merged into and then set; `FILLED` where there is none. */
  draft: unknown;
  /** The default that the draft is a copy of. */
  original: object | undefined;
  /** Set when an extension calls back: those that are already at work on this value. */
  asked?: object[];
}

/** A container of the source or the target, and where it stands. */
export interface Container {
  object: Dictionary;
  kind: Kind;
  place: Place;
  /** It is, or is in, a value that the copier has made. No one else can see it yet, so it is written at once. */
  isNew: boolean;
  /** Its values are those that a constructor gave it, and a source's lists take their place. */
  holdsDefaults?: boolean;
  /** It is, or is in, an instance that the copier has constructed. */
  isConstructed?: boolean;
  /** Under `flatten`: it only keeps the places of a nil source's fields. */
  isVacant?: boolean;
  /** What it is filled from. */
  source?: Dictionary;
}

/** A record or Map of the target, with the source that it is to be filled from. */
export interface RecordToFill extends Container {
  source: Dictionary;
  /** It is an empty container that was made for this source, so it takes every key. */
  isBlank: boolean;
}

/** A field on either side. */
export interface Field {
  key: unknown;
  rule?: Rule;
  /** Reading or assigning it reaches nothing inherited, in any object that its plan serves. */
  isDirect?: boolean;
  /** The instance has only the default on its prototype. */
  isInherited?: boolean;
  /** Under `call`: the method that supplies or receives the field. */
  method?: PropertyKey;
  /** Under `flatten`: the nested object that the field is in. */
  container?: Container;
  /** A source getter or method. It serves a target field that asks for it, and is never an unknown key. */
  onDemand?: boolean;
  /** A source field that a rule names by its path. */
  path?: Path;
  /** The type that `coerce` converts to while the field is nil. */
  nilType?: Type;
}

/** A source field that could fill a target field, and the terms under which it would. */
export interface Offer {
  field: Field;
  rank: number;
  terms: Terms;
}

/** What is done about one field. */
export interface PlanStep {
  field: Field;
  /** The source fields that could fill it and are not ignored, best first. */
  offers: Offer[];
  /** The terms that hold when none of them has a value. */
  terms: Terms;
  /** What happens then: nothing, what its strategies say, or the removal of the key. */
  otherwise: 'ignore' | 'skip' | 'decide' | 'remove';
  /** Set for a source field that has no place: it is unknown, or these target fields could equally be meant. */
  unmatched: { rivals?: Field[]; isRefused: boolean; mayBeShown?: boolean } | undefined;
}

/** The steps that copy one shape of source into one shape of target. */
export type Plan = PlanStep[];

/** A plan, with the shapes that it was made for. */
export interface CachedPlan {
  sourceClass: unknown;
  /** Instances of one class may differ in their adapters. */
  sourceAdapter: unknown;
  targetAdapter: unknown;
  sourceKeys: unknown[];
  targetKeys: unknown[];
  isBlank: boolean;
  plan: Plan;
}

/** All that is worked out for the containers that stand under one cursor and one set of strategies. */
export interface PlanCache {
  /** The state of the declarations that it follows from. */
  declarations: object;
  plans: WeakMap<object, CachedPlan[]>;
  /** The steps by key, where each key goes to the same key; `undefined` where a rule or option says otherwise. */
  keySteps: Map<unknown, PlanStep> | undefined;
  /** The terms of keys and items, by their cursor. */
  inner: Map<unknown, Terms>;
}

/** The plan caches of one call's settings, by cursor and by strategies. */
export type PlanCaches = WeakMap<object, Map<number, PlanCache>>;

/** What plans are made under, and where they are kept. */
export interface Planning {
  options: CopyOptions;
  planCaches: PlanCaches;
}
