import { type Dictionary, isNil, isObject, shows } from '../objects.js';
import { findMember, isPrefixed, peek } from '../reflection.js';
import { wordsOf } from '../source.js';
import { classOf } from '../values/classes.js';
import { membersOf } from '../values/members.js';
import type { Accessor } from './accessors.js';
import type { Store } from './adapter.js';
import { holds, namesIn, readBag } from './bags.js';
import { isSchemaBookkeeping } from './orm-stores.js';

// The stores of classes that are not known by name. A store that is missed here leaves its class a record, and
// `guards/cover.ts` still covers it.

/** A wrapper or a spy, whose source says nothing of the function that it stands for. */
const FORWARDS = /\.(call|apply)\((\w+, ?)?this[,)]/;

/** In a hand-written class a prefixed key may be data, unless the setters keep it or an accessor shows it. */
function bookkeepingOf(over: Accessor[], isGenerated: boolean): Store['isBookkeeping'] {
  const writes = over.map((accessor) => accessor.writes).join();
  const written = wordsOf(writes);
  return (model, key) => {
    const name = String(key);
    // A Set that the setters add to lists the changed fields, whatever it is called.
    if (writes.includes(`.${name}.add(`)) return true;
    if (isGenerated) return isSchemaBookkeeping(model, key);
    return isPrefixed(key) && (written.includes(name) || !!membersOf(model).get(name.slice(1))?.set);
  };
}

/** True when an accessor keeps its field under its own name in the bag at `key`. */
function isOver({ name, reads, isNameless }: Accessor, instance: Dictionary, key: PropertyKey): boolean {
  const words = wordsOf(reads);
  const bag = instance[key];
  const isNamed = typeof key === 'symbol' ? reads.includes('this[') : words.includes(key);
  if (isNamed) {
    const looksUp = isNameless ? /\[|\.get\(/.test(reads) : ['.', '"', "'"].some((lead) => reads.includes(lead + name));
    // In `state.auth.role`, the field is not in the bag itself.
    const [, next = name] = /^\??\.(?!get\()([\w$]+)/.exec(reads.split(`this.${String(key)}`)[1] ?? '') ?? [];
    return (looksUp && next === name) || holds(bag, name);
  }
  // Running a getter can load a relation, so it is asked only when the bag has its name and its source tells nothing.
  const isOpaque = !Object.keys(instance).some((own) => own === `_${name}` || words.includes(own));
  return (
    isOpaque && holds(bag, name) && !classOf(instance).hasPrivateFields && Object.is(instance[name], readBag(bag, name))
  );
}

/** The store that an instance's accessors lie over, if it has one. */
export function storeBehind(accessors: Accessor[], instance: Dictionary): Store | undefined {
  for (const key of Reflect.ownKeys(instance)) {
    const held = namesIn(peek(instance, key));
    const over = held ? accessors.filter((accessor) => isOver(accessor, instance, key)) : [];
    if (!held || !over.length) continue;
    const isOfFamily = ({ reads, isNameless }: Accessor): boolean =>
      isNameless && !FORWARDS.test(reads) && over.some((each) => each.reads === reads);
    const generated = accessors.filter(isOfFamily).map(({ name }) => name);
    const others = held.filter((name) => !over.some((accessor) => accessor.name === name));
    const hasSchema = generated.length > 0;
    // A shortcut like `city` for `address.city` does not make the address a store.
    const isStore = hasSchema || isPrefixed(key) || over.length > others.length;
    if (isStore) return { keys: [key], hasSchema, generated, isBookkeeping: bookkeepingOf(over, hasSchema) };
  }
  const isUnlisted = (key: PropertyKey): boolean => Object.hasOwn(instance, key) && !shows(instance, key);
  const homes = accessors.flatMap(({ name, reads }) => [`_${name}`, ...wordsOf(reads)] as string[]).filter(isUnlisted);
  return homes.length ? { keys: [], isBookkeeping: (_, key) => homes.includes(key as string) } : undefined;
}

/** The bag whose names an instance answers to, though it has no such properties. Only a Proxy does that. */
export function storeBehindProxy(instance: Dictionary): Store | undefined {
  const isServed = (name: PropertyKey): boolean =>
    !(name in {}) && !findMember(instance, name) && !isNil(instance[name]);
  const key = Reflect.ownKeys(instance).find((own) => {
    const bag = peek(instance, own);
    return namesIn(bag)
      ?.slice(0, 50)
      .some((name) => !isObject(name) && isServed(name) && instance[name] === readBag(bag, name));
  });
  return key === undefined ? undefined : { keys: [key], isBookkeeping: () => false, isProxied: true };
}
