import { numberByEquality } from '../compare/classes.js';
import { isObject } from '../core/objects.js';
import { step } from '../core/patterns.js';
import { BY_ORDINAL, IGNORE, MUST } from '../fields/strategies.js';
import { isMethodName } from './fields.js';
import { fold, indexNames, type NameIndex, namedRules, nameOffered } from './names.js';
import { type CopyRun, type Field, type Holder, placeBelow, type Target } from './run.js';

/** How a source field came to a target field. The lowest that has a value wins. */
const BY_CALL = 0;
const BY_TARGET_RULE = 1;
const BY_SOURCE_RULE = 2;
const BY_NAME = 3;
const BY_LOOSE_NAME = 4;

/** A target field, and the source fields that could fill it, best first. */
export interface Pair {
  target: Field;
  sources: [source: Field, rank: number][];
  /** The target does not have this field yet. */
  isNew?: boolean;
}

/** Which field goes where. It depends on names alone, so rows of one shape share it. */
export interface Plan {
  pairs: Pair[];
  /** The source fields that go nowhere, each with the target fields that it could equally mean. */
  strays: [source: Field, rivals?: Field[]][];
  unknown: 'add' | 'skip' | 'error';
  index: NameIndex;
}

/** Both sides of a record, with their fields. */
export interface Sides {
  source: Holder;
  target: Target;
  sourceFields: Field[];
  targetFields: Field[];
}

/** The renames among the call's `fields`, as `[source name, target name]`. A pattern may name either side. */
function callRenames({ target, sourceFields }: Sides, { byKey }: NameIndex): [string, string][] {
  const offered = (name: string): boolean => sourceFields.some((field) => field.key === name);
  return namedRules(target.place.cursor).flatMap(([name, { from, to, other }, rest]): [string, string][] => {
    if (rest.segment || (from ?? to ?? other) === undefined) return [];
    if (other === undefined) {
      const isSourceSide = from === undefined || (to !== undefined && to !== name && from !== name && !offered(from));
      return [isSourceSide ? [name, to as string] : [from, from === name ? (to ?? name) : name]];
    }
    const pushes = offered(name) && (to !== undefined || (!offered(other) && (byKey.has(other) || !byKey.has(name))));
    return [pushes ? [name, other] : [other, name]];
  });
}

/** A Map's object keys are found by equality, since a merge has cloned the target's. */
function equalKeys({ sourceFields, targetFields }: Sides): Map<unknown, unknown> {
  const keys = sourceFields.some((field) => isObject(field.key))
    ? [...targetFields, ...sourceFields].map((field) => field.key).filter(isObject)
    : [];
  const owned = new Set(keys.length ? targetFields.map((field) => field.key) : []);
  const firsts = keys.length ? numberByEquality(keys) : [];
  const claimed = new Set<unknown>(sourceFields.map((field) => field.key));
  const found = new Map<unknown, unknown>();
  keys.forEach((key, index) => {
    const first = keys[firsts[index]];
    if (owned.has(key) || !owned.has(first) || claimed.has(first)) return;
    claimed.add(first);
    found.set(key, first);
  });
  return found;
}

function isLeftOut(field: Field, holder: Holder): boolean {
  const { place } = field.holder ?? holder;
  const cursor = step(place.cursor, field.key);
  return !!(cursor?.banned || placeBelow(place, field.key, cursor, field.rule).strategies & IGNORE);
}

/** Pairs the fields of a source and a target, by name or by ordinal. */
export function makePlan({ options }: CopyRun, sides: Sides): Plan {
  const { source, target, sourceFields, targetFields } = sides;
  const { blank } = target;
  const isInstance = target.kind === 'instance';
  const closed = isInstance && targetFields.length > 0;
  const byOrdinal = target.place.strategies & BY_ORDINAL;
  const { names = closed ? 'loose' : 'exact' } = options;
  const unknown = blank ? 'add' : (options.unknown ?? (closed || byOrdinal ? 'skip' : 'add'));
  // Between instances of one class, a rename on both sides cancels out.
  const renames = !isInstance || Object.getPrototypeOf(source.object) !== Object.getPrototypeOf(target.object);
  const index = indexNames(target, targetFields, names === 'loose' && !blank, renames);
  const { byKey, byRule, loose } = index;
  const fromCall = callRenames(sides, index);
  const keyAliases = source.kind === 'Map' ? equalKeys(sides) : undefined;
  const pairs = new Map<Field, Pair>();
  const strays: Plan['strays'] = [];

  const link = (from: Field, fields: Field[] | undefined, rank: number, isNew?: boolean): boolean => {
    for (const field of fields ?? []) {
      const pair = pairs.get(field) ?? { target: field, sources: [], isNew };
      pairs.set(field, pair);
      pair.sources.push([from, rank]);
    }
    return !!fields?.length;
  };
  const linkOne = (from: Field, fields: Field[] | undefined, rank: number): boolean => {
    if (!fields || fields.length === 1) return link(from, fields, rank);
    const samePlace = fields.filter((field) => from.holder && isSamePlace(field.holder, from.holder));
    if (samePlace.length === 1 && rank < BY_LOOSE_NAME) return link(from, samePlace, rank);
    strays.push([from, fields]);
    return true;
  };
  const added = new Map<unknown, Field[]>();
  const add = (from: Field, key: unknown, rank: number, declared?: boolean): boolean => {
    if (
      !(declared || (unknown === 'add' && !from.onDemand)) ||
      (isInstance && (isObject(key) || isMethodName(target.object, key)))
    )
      return false;
    added.set(key, added.get(key) ?? [{ key }]);
    return link(from, added.get(key), rank, true);
  };
  const findLoosely = (from: Field, name: unknown): boolean => linkOne(from, loose?.get(fold(name)), BY_LOOSE_NAME);
  const findByRule = (from: Field, name: unknown): boolean => {
    const viaCall = fromCall.filter(([key]) => key === from.key);
    if (viaCall.length)
      return viaCall.map(([, key]) => linkOne(from, byKey.get(key), BY_CALL) || add(from, key, BY_CALL)).includes(true);
    if (link(from, byRule.get(name), BY_TARGET_RULE)) {
      if (!byOrdinal)
        link(
          from,
          byKey.get(name)?.filter((field) => !field.rule?.from && !field.rule?.other),
          BY_NAME,
        );
      return true;
    }
    const offered = renames ? nameOffered(from) : undefined;
    return (
      offered !== undefined &&
      (link(from, byRule.get(offered), BY_SOURCE_RULE) ||
        linkOne(from, byKey.get(offered), BY_SOURCE_RULE) ||
        findLoosely(from, offered) ||
        (!closed && add(from, offered, BY_SOURCE_RULE)))
    );
  };
  const hasType = (name: unknown): boolean =>
    !options.unknown &&
    namedRules(target.place.cursor, true).some(([key, rule, rest]) => key === name && rule.type && !rest.segment);

  const queue: Field[] = [];
  for (const from of sourceFields) {
    const key =
      keyAliases?.get(from.key) ?? (target.kind !== 'Map' && typeof from.key === 'number' ? `${from.key}` : from.key);
    const name = typeof names === 'function' && typeof key === 'string' ? (names(key) ?? key) : key;
    if (findByRule(from, name) || (byOrdinal && from.onDemand)) continue;
    if (byOrdinal) queue.push(from);
    else if (
      !(linkOne(from, byKey.get(name), BY_NAME) || findLoosely(from, name) || add(from, name, BY_NAME, hasType(name)))
    ) {
      if (!from.onDemand) strays.push([from]);
    }
  }
  const free = targetFields.filter((field) => byOrdinal && !pairs.has(field) && !isLeftOut(field, target)).values();
  for (const from of queue) {
    const leftOut = isLeftOut(from, source);
    const field = !leftOut || options.syncAdvance ? free.next().value : undefined;
    if (!(field ? link(from, [field], BY_NAME) : !leftOut && !byKey.has(from.key) && add(from, from.key, BY_NAME)))
      strays.push([from]);
  }

  for (const field of targetFields) if (!pairs.has(field)) pairs.set(field, { target: field, sources: [] });
  // A `must` of the call holds even for a name that neither side has.
  for (const [key, rule] of namedRules(target.place.cursor, true)) {
    if (!(rule.bits & MUST) || byKey.has(key) || added.has(key) || sourceFields.some((field) => field.key === key))
      continue;
    const field = { key };
    added.set(key, [field]);
    pairs.set(field, { target: field, sources: [], isNew: true });
  }
  for (const pair of pairs.values()) pair.sources.sort((a, b) => a[1] - b[1]);
  return { pairs: [...pairs.values()], strays, unknown, index };
}

function isSamePlace(first: Holder | undefined, second: Holder): boolean {
  let a = first?.place.at;
  let b = second.place.at;
  while (a && b && a.key === b.key) [a, b] = [a.up, b.up];
  return a === b;
}
