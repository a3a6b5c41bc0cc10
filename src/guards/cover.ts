import { adapterOf } from '../core/models/fields.js';
import { isViewOfStore } from '../core/models/mongoose.js';
import { hasGet } from '../core/models/suspected.js';
import { areSameKeys, cached, type Dictionary, isObject, ownKeys } from '../core/objects.js';
import {
  type Cursor,
  cursorAt,
  fits,
  isDeep,
  leadingTo,
  matched,
  type Remainder,
  type Segment,
} from '../core/patterns.js';
import { isAccessor, isPrefixed } from '../core/reflection.js';
import { fold } from '../core/text.js';
import type { Traits } from '../core/values/classes.js';
import { namedMembersOf } from '../core/values/members.js';
import { traitsOf } from '../core/values/traits.js';
import type { ClassRules } from '../fields/lookup.js';
import type { Rule as FieldRule } from '../fields/rule.js';
import { isBanned } from './guards.js';
import { type Purpose, pathReturnedBy, placesBehind, stepFor } from './hiding-places.js';
import { bansBelow } from './reach.js';

// A guard on a field also covers where an instance keeps it: `_role` behind an accessor, or `role` in a store.

const ANY_DEPTH: Segment = { text: '**', glob: [] };
const BAN = /* @__PURE__ */ matched<never>('ignore');
const NO_CURSOR = {};

/** Past this many covers of one cursor, they are made anew. */
const KEPT_COVERS = 64;

/** A path, and the rest of a pattern that goes on from its end. */
type Cover<Rule> = [path: Segment[], rest: Remainder<Rule>];

const covers = /* @__PURE__ */ new WeakMap<object, Map<string, unknown>>();

/** The last answer for the same traits. The rows of a list all get the same one. */
const lastCovers = /* @__PURE__ */ new WeakMap<
  Traits,
  { given: unknown; rules: unknown; purpose: Purpose; keys: unknown[]; cursor: unknown }
>();

function bannedNames(cursor: Cursor): string[] {
  const names = bansBelow(cursor).flatMap(({ segment }) =>
    segment?.glob || segment?.isSymbol ? [] : (segment as Segment).text,
  );
  // Text that has been a key is looked up by its address.
  return Object.keys(Object.fromEntries(names.map((name) => [name, 0])));
}

/** True when an object serves a guarded name in a way that no class tells: by an accessor of a literal, or a Proxy around it. */
export function isSurprising(object: Dictionary, isPlain: boolean, cursor: Cursor | undefined): boolean {
  if (!cursor) return false;
  cursor.bannedNames ??= bannedNames(cursor);
  const names = cursor.bannedNames;
  for (let index = 0; index < names.length; index++) {
    const name = names[index];
    const isServed =
      name in object
        ? isPlain && Object.getOwnPropertyDescriptor(object, name)?.get
        : !isPlain && object[name] !== undefined;
    if (isServed) return !adapterOf(object);
  }
  return false;
}

function accessorFields(instance: object): [string, PropertyDescriptor][] {
  const generated = adapterOf(instance)?.store?.generated ?? [];
  const keys = isViewOfStore(instance) ? [] : Object.getOwnPropertyNames(instance);
  const own = keys.map((key): [string, PropertyDescriptor] => [
    key,
    Object.getOwnPropertyDescriptor(instance, key) ?? {},
  ]);
  return [...own, ...(traitsOf(instance).derived ? namedMembersOf(instance) : [])].filter(
    ([name, member]) => isAccessor(member) && !generated.includes(name),
  );
}

function guardsBelow<Rule extends object>(cursor: Cursor<Rule> | undefined): Remainder<Rule>[] {
  return bansBelow(cursor).filter(({ segment }) => !isDeep(segment));
}

/** Those of some guards that go on with a field's name, in any spelling. */
function naming<Rule>(guards: Remainder<Rule>[], name: string, rule: FieldRule | undefined): Remainder<Rule>[] {
  const names = [name, rule?.from, rule?.to, rule?.other].filter((each) => each !== undefined);
  return guards.filter(({ segment }) =>
    names.some((each) => fits(segment as Segment, each) || fold(segment?.text) === fold(each)),
  );
}

/** True when a guard names an accessor that may keep its field anywhere under `key`. `rules` are those of its class. */
export function mayHideGuarded(
  instance: object,
  key: string,
  cursor: Cursor | undefined,
  rules: ClassRules | undefined,
): boolean {
  const guards = guardsBelow(cursor).filter(({ segment }) => segment?.text !== '*');
  if (!guards.length && !rules) return false;
  return accessorFields(instance).some(([name, { get }]) => {
    const named = naming(guards, name, rules?.get(name));
    if (isBanned(undefined, rules?.get(name)) || named.some(({ next }) => !next?.segment)) return true;
    // A guard on a part of the accessor's value finds that part, if the value is the very one under `key`.
    return named.length > 0 && !areSameKeys(pathReturnedBy(instance, get) ?? [], [key]);
  });
}

function coversOfAccessors<Rule extends object>(
  instance: object,
  guards: Remainder<Rule>[],
  rules: ClassRules | undefined,
  purpose: Purpose,
): Cover<Rule>[] {
  return accessorFields(instance).flatMap(([name, member]) => {
    const rule = rules?.get(name);
    const rests = naming(guards, name, rule).map(({ next }) => next as Remainder<Rule>);
    if (isBanned(undefined, rule)) rests.push(BAN);
    if (!rests.length) return [];
    const places = placesBehind(instance, name, member, purpose);
    // A store that was recognised is no step of a path.
    const storeKeys = adapterOf(instance)?.store?.keys ?? [];
    const inStore = places.flatMap(([first, ...path]) =>
      path.length && storeKeys.some((key) => fits(first, key)) ? [path] : [],
    );
    return [...places, ...inStore].flatMap((path) => rests.map((rest): Cover<Rule> => [path, rest]));
  });
}

/** The own keys below which any field may be kept, as where `get(name)` or a Proxy serves it. */
function possibleStores(instance: Dictionary, isSurprise: boolean): PropertyKey[] {
  const { model, mentionsProxy, derived } = traitsOf(instance);
  if (!derived) return [];
  const keys = ownKeys(instance, true);
  if (!model) return isSurprise || mentionsProxy || hasGet(instance) ? keys : [];
  const { isGuess, store } = model;
  if (isGuess) return keys;
  if (!store || store.hasSchema) return [];
  return keys.filter((key) => store.isProxied || store.keys.includes(key) || isPrefixed(key));
}

function coversOfStores<Rule extends object>(
  instance: Dictionary,
  keys: PropertyKey[],
  guards: Remainder<Rule>[],
  rules: ClassRules | undefined,
): Cover<Rule>[] {
  const stores = keys.map(stepFor);
  if (!stores.length) return [];
  const mayBeStored = (name: unknown): boolean => !!adapterOf(instance) || !Object.hasOwn(instance, name as string);
  // A lone `*` reaches every key already.
  const patterns = guards.filter(({ segment }) => mayBeStored(segment?.text) && segment?.text !== '*');
  const ruled = [...(rules ?? [])].flatMap(([name, rule]) =>
    isBanned(undefined, rule) && mayBeStored(name) ? stepFor(name as string) : [],
  );
  return stores.flatMap((store) => [
    ...patterns.map((rest): Cover<Rule> => [[store, ANY_DEPTH], rest]),
    ...ruled.map((field): Cover<Rule> => [[store, ANY_DEPTH, field], BAN]),
  ]);
}

function withCovers<Rule extends object>(
  instance: Dictionary,
  cursor: Cursor<Rule> | undefined,
  rules: ClassRules | undefined,
  purpose: Purpose,
): Cursor<Rule> | undefined {
  const guards = guardsBelow(cursor);
  const stores = possibleStores(instance, isSurprising(instance, false, cursor));
  const found = [
    ...coversOfAccessors(instance, guards, rules, purpose),
    ...coversOfStores(instance, stores, guards, rules),
  ];
  if (!found.length) return cursor;
  // Equal cursors must be one object, since caches and the ends of cycles go by them.
  const known = cached(covers, cursor ?? NO_CURSOR, () => new Map());
  if (known.size > KEPT_COVERS) known.clear();
  return cached(known, JSON.stringify(found.map(([path, { id }]) => [path, id])), () => {
    const added = found.map(([path, rest]) => leadingTo(path, rest, true));
    return cursorAt(new Map(), [...(cursor?.live ?? []), ...added], !!cursor?.pending);
  }) as Cursor<Rule>;
}

/** The cursor of a value, with its guards extended to where it keeps the guarded fields. `rules` are its class's. */
export function covering<Rule extends object>(
  value: unknown,
  cursor: Cursor<Rule> | undefined,
  rules?: ClassRules,
  purpose: Purpose = 'show',
): Cursor<Rule> | undefined {
  if (!(cursor || rules) || cursor?.banned || !isObject(value)) return cursor;
  const traits = traitsOf(value);
  if (traits.model?.ignoresKeys) return cursor;
  if (isSurprising(value, traits.kind === 'plain', cursor)) return withCovers(value, cursor, rules, purpose);
  if (!traits.isIndirect) return cursor;
  const keys = ownKeys(value, true);
  const last = lastCovers.get(traits);
  const isAsLast = last && last.given === cursor && last.rules === rules && last.purpose === purpose;
  if (isAsLast && areSameKeys(last.keys, keys)) return last.cursor as Cursor<Rule> | undefined;
  const result = withCovers(value, cursor, rules, purpose);
  lastCovers.set(traits, { given: cursor, rules, purpose, keys, cursor: result });
  return result;
}
