import { cloneWithin, startFaithfulClone } from '../clone/clone.js';
import { addEntry } from '../core/containers.js';
import { cached, type Dictionary, isObject } from '../core/objects.js';
import { peek } from '../core/reflection.js';
import { isCollection, type Kind } from '../core/values/kinds.js';
import { kindOf, standsForList } from '../core/values/traits.js';

// A customizer is asked about the own keys of every instance, as lodash asks it. That leaves a draft: a copy made key by key,
// which may not work as its original does. Here each draft gives way to a proper clone, as far as no answer is lost by that.

/** A value that the customizer gave for `key` of the original `holder`. */
export interface Answer {
  holder: object;
  key: unknown;
  isChange: boolean;
}

/** What a clone with a customizer has made. */
export interface Drafts {
  /** The copy of each original. */
  copies: Map<unknown, unknown>;
  /** The originals whose copies are drafts. */
  drafted: Set<unknown>;
  answers: Answer[];
}

/** A draft's own methods may throw, so it is read through those of the built-in. */
function builtinOf(kind: Kind): Map<unknown, unknown> | Set<unknown> | undefined {
  return kind === 'Map' ? Map.prototype : kind === 'Set' ? Set.prototype : undefined;
}

function entriesIn(copy: object, kind: Kind): [unknown, unknown][] {
  return [...(builtinOf(kind)?.entries.call(copy) ?? [])];
}

function keysIn(copy: object): PropertyKey[] {
  return ArrayBuffer.isView(copy) ? [] : Reflect.ownKeys(copy);
}

/** For each object, the copies that hold it. */
function holdersOf(originals: Map<unknown, unknown>): Map<unknown, unknown[]> {
  const holders = new Map<unknown, unknown[]>();
  for (const [copy, original] of originals as Map<object, object>) {
    const parts = [...entriesIn(copy, kindOf(original)).flat(), ...keysIn(copy).map((key) => peek(copy, key))];
    for (const part of parts) if (isObject(part)) cached(holders, part, () => []).push(copy);
  }
  return holders;
}

/** Some copies, and all from which one of them can be reached. */
function withHolders(copies: unknown[], holders: Map<unknown, unknown[]>): Set<unknown> {
  const found = new Set(copies);
  for (const copy of found) for (const holder of holders.get(copy) ?? []) found.add(holder);
  return found;
}

/** Gives a proper clone some keys of its draft. False when it does not take them, as a frozen one does not. */
function graft(clone: Dictionary, draft: Dictionary, keys: PropertyKey[]): boolean {
  return keys.every((key) => {
    const descriptor = Object.getOwnPropertyDescriptor(draft, key) as PropertyDescriptor;
    return Reflect.defineProperty(clone, key, descriptor) && Object.is(clone[key], draft[key]);
  });
}

/** The copy `root`, with what each draft in it has become. */
export function settleDrafts(root: unknown, { copies, drafted, answers }: Drafts): unknown {
  const originals = new Map([...copies].map(([original, copy]) => [copy, original]));
  const holders = holdersOf(answers.length ? originals : new Map());
  const reaching = (some: Answer[]): Set<unknown> =>
    withHolders(
      some.map(({ holder }) => copies.get(holder)),
      holders,
    );
  const answered = reaching(answers);
  const changed = reaching(answers.filter(({ isChange }) => isChange));
  const answeredKeys = new Map<unknown, Set<unknown>>();
  for (const { holder, key } of answers)
    if (drafted.has(holder)) cached(answeredKeys, holder, () => new Set()).add(key);

  const run = startFaithfulClone();
  const outcomes = new Map<unknown, unknown>();
  /** The copies that are kept, with the keys in which a draft may still stand. */
  const kept: [copy: Dictionary, kind: Kind, keys: PropertyKey[]][] = [];

  function keep(copy: Dictionary): Dictionary {
    kept.push([copy, kindOf(originals.get(copy)), keysIn(copy)]);
    return copy;
  }

  function settle(draft: Dictionary): unknown {
    const original = originals.get(draft);
    const clone = cloneWithin(run, original) as Dictionary;
    if (clone === original) return changed.has(draft) ? keep(draft) : original;
    if (!answered.has(draft)) return clone;
    const kind = kindOf(original);
    if (isCollection(kind) || standsForList(original, kind)) return keep(draft);
    const keys = keysIn(draft).filter((key) => answeredKeys.get(original)?.has(key) || answered.has(draft[key]));
    if (!graft(clone, draft, keys)) return keep(draft);
    kept.push([clone, 'instance', keys]);
    return clone;
  }

  function outcomeOf(part: unknown): unknown {
    if (!originals.has(part)) return part;
    return cached(outcomes, part, () => (drafted.has(originals.get(part)) ? settle : keep)(part as Dictionary));
  }

  const outcome = outcomeOf(root);
  for (const [copy, kind, keys] of kept) {
    const entries = entriesIn(copy, kind);
    builtinOf(kind)?.clear.call(copy);
    for (const [key, item] of entries) addEntry(copy, kind, outcomeOf(key), outcomeOf(item));
    for (const key of keys) {
      const part = peek(copy, key);
      if (!Object.is(outcomeOf(part), part)) Reflect.defineProperty(copy, key, { value: outcomeOf(part) });
    }
  }
  return outcome;
}
