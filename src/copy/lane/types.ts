import type { CloneRun } from '../../clone/run.js';
import type { Reader } from '../../convert/scalar.js';
import type { Dictionary } from '../../core/objects.js';
import type { Trail } from '../../core/path.js';
import type { Type, UserClass } from '../../core/types.js';
import type { Write } from '../journal/journal.js';
import type { Planning, Terms } from '../plan/types.js';

/** A place of the target, with all that the lane can know of it before it sees a value. */
export interface LanePlace {
  terms: Terms;
  /** False where a rule or a strategy needs the general engine: for a container, and for a simple value. */
  isServed: boolean;
  isBare: boolean;
  /** The declared type. `'any'` counts as none, and sets `isAny`. */
  type: Type | undefined;
  isAny: boolean;
  /** The declared type, if that is a class of records. */
  Class: UserClass | undefined;
  /** The reader of the declared type; and that of the type which metadata gives a field while it is nil. */
  read: Reader | false;
  readIntoNil: Reader | false;
  /** The reader that last coerced a value here, with the `typeof` of the present value. */
  coercion: [present: string, read: Reader | false] | undefined;
  /** The `omit…` words that judge this value. An item and the root have none. */
  omits: number;
  /** A primitive that has the type of the present one, and is not falsy, needs no other look. */
  takesAlike: boolean;
  /** `must` holds here or below. */
  isRequired: boolean;
  /** Made on first use: for the records here, for a list's items, and for the type that a forward reference gives. */
  cache: TableCache | undefined;
  items: ItemPlaces | undefined;
  chosen: LanePlace | undefined;
  /** The table that served here last. */
  table: Table | undefined;
  /** Generated code for the records that are often met here. */
  generated: GeneratedCode | undefined;
  /** For a place at which the lane is entered: the place of a list of its type. */
  list: LanePlace | undefined;
}

/** The places of a list's items of one type: of a new one, and of one that is merged into. */
export interface ItemPlaces {
  type: Type | undefined;
  added: LanePlace;
  merged: LanePlace;
}

/** One field of a record. */
export interface LaneField {
  key: string;
  place: LanePlace;
  /** The constructor makes a plain property here, so it need not be looked at. */
  isPlain: boolean;
}

/** One field of a table. */
export interface TableField extends LaneField {
  /** A source value of `undefined` needs the general engine. */
  needsValue: boolean;
}

/** The classes and keys of a source and a target. */
export interface Shapes {
  sourceClass: object | null;
  targetClass: object | null;
  sourceKeys: string[];
  targetKeys: string[];
  /** The target is as a constructor has just made it. */
  isMade: boolean;
}

/** A plan as a flat table, with the shapes that it was made for. */
export interface Table extends Shapes {
  /** False once it has made room for newer ones. */
  isCached: boolean;
  /** A field for each source key that is taken; `undefined` when the plan needs the general engine. */
  fields: (TableField | undefined)[] | undefined;
  /** A symbol key of the source could change the result. */
  heedsSymbols: boolean;
  /** Instances of the target's class can differ in what they are. The walk looks at each source itself. */
  targetsVary: boolean;
}

/** Tables written out as code. It gives what `settle` would, or `undefined` for shapes that it does not know. */
export type GeneratedCode = (lane: Lane, source: Dictionary, present: unknown, at: Trail) => unknown;

/** What the lane has worked out for the records under one set of terms. */
export interface TableCache {
  tables: WeakMap<object, Table[]>;
  /** The places of a plain object's keys, where each key goes to the same key. */
  keyPlaces: Map<string, LanePlace> | undefined;
  /** Without patterns, one of them serves all keys. */
  anyKey: LanePlace | undefined;
}

/** The lane's share of a call's settings. */
export interface LaneSettings extends Planning {
  maxDepth: number;
  root: Terms;
  /** The places of the root, by its type or class, and the state of the declarations that they follow from. */
  entrances: WeakMap<object, LanePlace>;
  declarations: object | undefined;
  /** `createConvert` sets this. It is told of each use of a table for what a constructor has made. */
  onUse: ((place: LanePlace, table: Table, target: Dictionary, isNew: boolean) => void) | undefined;
}

/** A list that grows without being copied, the newest first. */
export interface MetContainers {
  object: object;
  earlier: MetContainers | undefined;
}

/** One run of a constructor. It has no instance if that threw. */
export interface Construction {
  Class: UserClass;
  instance: Dictionary | undefined;
  earlier: Construction | undefined;
}

/** A record of the target at `at`, with the source that the lane fills it from. */
export interface LaneRecord {
  lane: Lane;
  place: LanePlace;
  source: Dictionary;
  target: Dictionary;
  at: Trail;
  /** The target is as a constructor has just made it. */
  isMade: boolean;
}

/** The state of one call in the lane. */
export interface Lane {
  settings: LaneSettings;
  writes: Write[];
  /** The first few containers that were met, and then all of them. */
  firstMet: MetContainers | undefined;
  allMet: Set<object> | undefined;
  /** The last instance that was constructed. After a surprise all are as new, and the general engine uses them up. */
  made: Construction | undefined;
  cloning: CloneRun | undefined;
  /** The error that ended the walk. */
  thrown: { cause: unknown } | undefined;
}
