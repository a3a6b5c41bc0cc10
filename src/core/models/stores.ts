import { isObject, shows } from '../objects.js';
import { findMember, peek, sourceOf } from '../reflection.js';
import { classOf } from '../values/classes.js';
import { membersOf, methodOf, namedMembersOf } from '../values/members.js';

/** A getter and a setter of one name, each as the code that it runs. */
interface Accessor {
  name: string;
  reads: string;
  writes: string;
  /** One function serves many fields, as where an ORM makes them from a schema. */
  isGenerated: boolean;
}

/** Where a record behind accessors keeps its data. */
export interface Store {
  /** The own key that holds it. */
  key?: PropertyKey;
  /** It has no store of its own, but shows a part of another's, as a nested path of Mongoose does. */
  isView?: boolean;
  /** The accessors that can show nothing but what the store holds. */
  generated: string[];
  /** The code of the setters that write to it. */
  writes: string;
}

function wordsOf(code: string): string[] {
  return code.match(/[\w$]+/g) ?? [];
}

/** An accessor's source, with that of the methods it names. One that is called by a symbol is taken for `fallback`. */
function codeOf(instance: object, accessor: unknown, fallback: string): string {
  const source = sourceOf(accessor);
  const called = [...source.matchAll(/this(?:\.([\w$]+)|\[)/g)].map(([, name = fallback]) => methodOf(instance, name));
  return source + called.map(sourceOf).join();
}

function accessorsOf(instance: object): Accessor[] {
  return namedMembersOf(instance).flatMap(([name, { get, set }]) => {
    if (!get || !set) return [];
    const isGenerated = !wordsOf(sourceOf(get)).includes(name);
    return { name, reads: codeOf(instance, get, 'get'), writes: codeOf(instance, set, 'set'), isGenerated };
  });
}

function namesIn(store: unknown): unknown[] | undefined {
  const kind = isObject(store) && classOf(store).kind;
  return kind === 'plain' ? Object.keys(store as object) : store instanceof Map ? [...store.keys()] : undefined;
}

/**
 * True when an accessor keeps its field under its own name in the object at `key`. This goes by the source, since
 * running a getter can load a relation.
 */
function isOver({ name, reads, writes }: Accessor, key: PropertyKey, held: unknown[], instance: object): boolean {
  const mentions = (code: string, word: unknown): boolean => wordsOf(code).includes(word as string);
  if (mentions(reads, key) && mentions(writes, key)) {
    const lookups = [...reads.matchAll(/\.([\w$]+)(?=\??(?:\.?\[|\.get\(|\.([\w$]+)))/g)];
    return held.includes(name) || lookups.some(([, owner, member = name]) => owner === key && member === name);
  }
  // It goes through a symbol or a helper function, so only the content can tell.
  const isIndirect = /this\[|\(this,/.test(reads) && !Object.keys(instance).some((own) => mentions(reads, own));
  return isIndirect && (held.includes(name) || typeof key === 'symbol');
}

/** True for a key that is private by convention. */
export function isPrefixed(key: unknown): boolean {
  return typeof key === 'symbol' || /^[_$]/.test(key as string);
}

function isView(instance: object): boolean {
  const keys = Object.keys(instance);
  const isHiddenStore = (key: string): boolean => !shows(instance, key) && !!namesIn(peek(instance, key));
  return (
    keys.length > 0 &&
    keys.every((key) => findMember(instance, key)?.set) &&
    Object.getOwnPropertyNames(instance).some(isHiddenStore)
  );
}

/** The store that an instance's accessors lie over, if it has one. */
export function findStore(instance: object): Store | undefined {
  if (isView(instance)) return { isView: true, generated: [], writes: '' };
  const accessors = accessorsOf(instance);
  for (const key of accessors.length ? Reflect.ownKeys(instance) : []) {
    const held = namesIn(peek(instance, key));
    const over = held ? accessors.filter((accessor) => isOver(accessor, key, held, instance)) : [];
    if (!held || !over.length) continue;
    const isOfFamily = ({ reads }: Accessor): boolean => over.some((each) => each.isGenerated && each.reads === reads);
    const generated = accessors.filter(isOfFamily).map(({ name }) => name);
    // A shortcut like `city` for `address.city` does not make the address a store.
    const isStore = generated.length > 0 || isPrefixed(key) || over.length * 2 > held.length;
    if (isStore) return { key, generated, writes: over.map(({ writes }) => writes).join() };
  }
  return undefined;
}

/** True for the own key that holds a model's store, and for the bookkeeping beside it. */
export function isInternal(model: object, { key: storeKey, generated, writes }: Store, key: PropertyKey): boolean {
  if (key === storeKey) return true;
  if (storeKey === undefined) return isPrefixed(key) && !shows(model, key);
  const name = String(key);
  // A Set that the setters add to lists the changed fields, whatever it is called.
  if (writes.includes(`.${name}.add(`)) return true;
  // Sequelize has the two names that nothing marks, and `_id` is data wherever it stands.
  if (generated.length) return isPrefixed(key) ? key !== '_id' : key === 'isNewRecord' || key === 'uniqno';
  // In a hand-written class such a key may be data, unless the setters keep it or an accessor shows it.
  return isPrefixed(key) && (wordsOf(writes).includes(name) || !!membersOf(model).get(name.slice(1))?.set);
}
