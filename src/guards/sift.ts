import { addEntry, emptyLike, entriesOf, readKey, trySet } from '../core/containers.js';
import { refusal } from '../core/errors.js';
import { adapterOf } from '../core/models/fields.js';
import { type Dictionary, isNil, isObject } from '../core/objects.js';
import { type PairTable, slotFor } from '../core/pair-table.js';
import { type Cursor, stepIn } from '../core/patterns.js';
import { readName } from '../core/read-path.js';
import { REMOVE } from '../core/remove.js';
import { className, describe } from '../core/text.js';
import { isClass, isForwardReference, isSchema } from '../core/type-check.js';
import type { Type } from '../core/types.js';
import { type InstanceOptions, isContainer, isInstance, isKeyed, type Kind } from '../core/values/kinds.js';
import { namedMembersOf } from '../core/values/members.js';
import { kindBelow, kindOf, needsConstructor, traitsOf } from '../core/values/traits.js';
import { type ClassRules, rulesUnder } from '../fields/lookup.js';
import { combine, type ItemKey, type Rule } from '../fields/rule.js';
import { covering } from './cover.js';
import { isBanned, isGuarded } from './guards.js';
import { hasNamedEntries, withoutGuardedEntries } from './named-entries.js';
import { bansBelow, hasBannedPart, holdsGuardedPart } from './reach.js';

// Applies the guards below a place to a value that replaces the present one, so that each guarded part stays as it was.

/** How one value is sifted. */
export interface Sieve extends InstanceOptions {
  tag: string | undefined;
  /** The value holds no guarded data of the source. What it has in a guarded place is a default. */
  isClean: boolean;
  clone(instance: Dictionary): Dictionary;
}

interface SiftRun extends Sieve {
  copies: PairTable<unknown>;
  /** Some guarded part was taken out or put back. Without that, the copies only close cycles. */
  hasEdited: boolean;
}

/** A container of the value, with the present one in its place and the guards on their keys. */
interface SiftedContainer {
  object: Dictionary;
  kind: Kind;
  present: Dictionary | undefined;
  cursor: Cursor<Rule> | undefined;
  /** The rules of the present instance or the declared class, where plain data takes its place. */
  rules: ClassRules | undefined;
  /** The data goes into a copy of that instance. Without its class, a field with the rule `-` would lie open. */
  keepsClass: boolean;
}

/** A key, what it is to hold, and whether that differs from what it held. `REMOVE` takes it out. */
type SiftedEntry = [key: unknown, value: unknown, isEdit: boolean];

/** What a place's rule says of its value. */
type KeyAndType = Pick<Rule, 'key' | 'type'>;

/** A type, or the one that a forward reference gives. A function that looks at its value is not asked. */
function resolved(type: Type | undefined): unknown {
  return isForwardReference(type) ? type() : type;
}

function itemTypeOf(type: Type | undefined): Type | undefined {
  const known = resolved(type);
  return Array.isArray(known) ? known[0] : isObject(known) && !isSchema(known) ? (known.item as Type) : undefined;
}

/** An object that has the rules of a declared class. */
function blankOf(type: Type | undefined): object | undefined {
  const known = resolved(type);
  return isClass(known) ? Object.create(known.prototype) : undefined;
}

/** True for a container that is nothing but its entries. */
function isOrdinary(object: object, kind: Kind): boolean {
  return !isInstance(kind) || !(traitsOf(object).isIndirect || needsConstructor(object));
}

function hasGuards(cursor: Cursor<Rule> | undefined): boolean {
  return !!cursor?.pending || isBanned(cursor) || bansBelow(cursor).length > 0;
}

/** A container's entries, and the fields behind its accessors that a guard bears on. */
function fieldsUnder(object: Dictionary, kind: Kind, cursor: Cursor<Rule> | undefined): Map<unknown, unknown> {
  const fields = new Map(entriesOf(object, kind, true));
  for (const [name, { get, set }] of kind === 'instance' ? namedMembersOf(object) : [])
    if (get && set && hasGuards(stepIn(kind, cursor, name))) fields.set(name, object[name]);
  return fields;
}

/** Finds the present part in the place of a new one: a field by its name, and an item by the list's key. */
function finderIn(
  { kind, present }: SiftedContainer,
  key: ItemKey | undefined,
): (name: unknown, part: unknown) => unknown {
  if (present && isKeyed(kind)) return (name) => readKey(present, name);
  if (!present || !key) return () => undefined;
  const keyOf = (item: unknown): unknown =>
    isKeyed(kindOf(item)) ? (typeof key === 'string' ? readName(item as Dictionary, key) : key(item)) : undefined;
  const items = new Map([...(present as unknown as unknown[])].map((item) => [keyOf(item) ?? item, item]));
  return (_, part) => items.get(keyOf(part) ?? REMOVE);
}

/** What stays of a present part that the new value lacks: all that is guarded in it, or else `REMOVE`. */
function remainsOf(sifting: SiftRun, present: unknown, cursor: Cursor<Rule> | undefined): unknown {
  if (!holdsGuardedPart(present, cursor)) return REMOVE;
  const kind = kindOf(present);
  const isEmptied = kind === 'plain' || kind === 'Map';
  const slot = slotFor(sifting.copies, REMOVE, present, cursor);
  // A cycle comes back to the same blank, and so ends.
  slot.note ??= isEmptied ? emptyLike(present as object, kind) : present;
  return siftPart(sifting, slot.note, present, cursor);
}

function partsOf(sifting: SiftRun, pair: SiftedContainer, { key: itemKey, type }: KeyAndType): SiftedEntry[] {
  const { object, kind, present, cursor, rules, keepsClass } = pair;
  const given = fieldsUnder(object, kind, cursor);
  const find = finderIn(pair, itemKey);
  const presentKeys = present && isKeyed(kind) ? fieldsUnder(present, kindOf(present), cursor).keys() : [];
  return [...new Set([...given.keys(), ...presentKeys])].map((key): SiftedEntry => {
    const [part, below, rule] = [given.has(key) ? given.get(key) : REMOVE, stepIn(kind, cursor, key), rules?.get(key)];
    let value: unknown;
    if (isGuarded(below, rule)) {
      const old = keepsClass || isGuarded(below) ? find(key, part) : undefined;
      value = old === undefined ? (sifting.isClean ? part : REMOVE) : old;
    } else if (part === REMOVE) {
      value = keepsClass ? find(key, part) : remainsOf(sifting, find(key, part), below);
    } else {
      const inner = below?.rules.reduce(combine, rule) ?? rule;
      value = siftPart(sifting, part, find(key, part), below, {
        key: inner?.key,
        type: inner?.type ?? itemTypeOf(type),
      });
    }
    const isEdit = !Object.is(value, part);
    sifting.hasEdited ||= isEdit && (part === REMOVE || isGuarded(below, rule));
    return [key, value, isEdit];
  });
}

/** A clone of an instance that has accessors or private state, edited through its own code. */
function editedClone({ clone }: SiftRun, instance: Dictionary, parts: SiftedEntry[]): Dictionary {
  const copy = clone(instance);
  const isDone = ([key, value, isEdit]: SiftedEntry): boolean => {
    if (isEdit && value === REMOVE) Reflect.deleteProperty(copy, key as string);
    const wanted = value === REMOVE ? undefined : value;
    return !isEdit || Object.is(readKey(copy, key), wanted) || trySet(copy, key as string, wanted);
  };
  if (copy !== instance && parts.every(isDone)) return copy;
  throw refusal('READONLY', `this ${className(instance)} brings a guarded field; give plain data, or narrow the guard`);
}

function siftPair(sifting: SiftRun, pair: SiftedContainer, declared: KeyAndType): unknown {
  const { object, kind, present, cursor, keepsClass } = pair;
  const slot = slotFor(sifting.copies, object, present, cursor);
  if (slot.note) return slot.note;
  const copy = isOrdinary(object, kind) ? emptyLike(keepsClass && present ? present : object, kind) : undefined;
  slot.note = copy ?? object;
  const parts = partsOf(sifting, pair, declared);
  if (!parts.some(([, , isEdit]) => isEdit)) slot.note = object;
  else if (!copy) slot.note = editedClone(sifting, object, parts);
  else {
    const kept = parts.filter(([, value]) => value !== REMOVE);
    for (const [index, [key, value]] of kept.entries()) addEntry(copy, kind, kind === 'Array' ? index : key, value);
  }
  return slot.note;
}

/** Above the matches of `only`: true for a new container, and for a single value that was made of parts which it names. */
function mayStandForMatches(kind: Kind, presentKind: Kind, { live }: Cursor<Rule>, isClean: boolean): boolean {
  if (isContainer(presentKind)) return false;
  const namesParts = live.some(({ effect, isLiteral }) => effect === 'only' && isLiteral);
  return isContainer(kind) || (namesParts && (isClean || kind === 'value'));
}

function siftPart(
  sifting: SiftRun,
  value: unknown,
  present: unknown,
  given: Cursor<Rule> | undefined,
  declared: KeyAndType = {},
): unknown {
  if (Object.is(value, present)) return value;
  if (hasNamedEntries(value) && !isContainer(kindOf(present))) {
    const sifted = withoutGuardedEntries(value, given, present);
    const matchesNothing = given?.pending && ![...(withoutGuardedEntries(value, given) as typeof value)].length;
    sifting.hasEdited ||= sifted !== value || !!matchesNothing;
    return matchesNothing ? (present ?? REMOVE) : sifted;
  }
  const { isClean, tag } = sifting;
  const [kind, presentKind] = [kindBelow(value, sifting), kindOf(present)];
  const hasShape = isContainer(kind) && isContainer(presentKind) && isKeyed(kind) === isKeyed(presentKind);
  if (given?.pending && !hasShape && !mayStandForMatches(kind, presentKind, given, isClean)) {
    sifting.hasEdited ||= present !== undefined || !isClean;
    return present !== undefined ? present : isClean ? value : REMOVE;
  }
  const wipesOut = !hasShape && !isNil(value) && value !== REMOVE && hasBannedPart(present, given);
  if (wipesOut)
    throw refusal('CONVERT', `found ${describe(value)} for data with a guarded field; keep its shape, or give null`);
  const object = value as Dictionary;
  // An entity that an ORM manages refers to a row, and a copy of it would be a second row.
  if (!isContainer(kind) || adapterOf(object, kind)?.isManaged?.(object)) return value;
  const twin = hasShape ? (present as Dictionary) : undefined;
  // An instance that takes the place of another has the rules of its own class.
  const mayBreakRules =
    !isClean && !isInstance(kind) && !!(twin || blankOf(declared.type) || itemTypeOf(declared.type));
  const cursor = covering(value, covering(twin, given, undefined, 'write'), undefined, 'write');
  if (!mayBreakRules && !(hasGuards(cursor) && (twin || !isClean))) return value;
  const owner = twin && isInstance(presentKind) ? twin : blankOf(declared.type);
  const rules = mayBreakRules && owner ? rulesUnder(owner, tag) : undefined;
  const hasBan = [...(rules?.values() ?? [])].some((rule) => isBanned(undefined, rule));
  const keepsClass = hasBan && kind === 'plain' && owner === twin && isOrdinary(present as object, presentKind);
  return siftPair(sifting, { object, kind, present: twin, cursor, rules, keepsClass }, declared);
}

/** A value with the parts of `present` in its guarded places. It is the same object if it has them already. */
export function sift(
  sieve: Sieve,
  value: unknown,
  present: unknown,
  cursor: Cursor<Rule> | undefined,
  declared: KeyAndType = {},
): unknown {
  const sifting = { ...sieve, copies: new Map(), hasEdited: false };
  const result = siftPart(sifting, value, present, cursor, declared);
  return sifting.hasEdited ? result : value;
}
