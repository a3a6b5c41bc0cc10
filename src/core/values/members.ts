import { cached, isFunction } from '../objects.js';
import { findMember, isObjectPrototype, type Method } from '../reflection.js';
import { classOf } from './classes.js';

/** What a class and its ancestors define, by key; the nearest definition wins. */
export type ClassMembers = Map<string | symbol, PropertyDescriptor>;

const membersByPrototype = /* @__PURE__ */ new WeakMap<object, ClassMembers>();
const gettersByMembers = /* @__PURE__ */ new WeakMap<ClassMembers, string[]>();

function listMembers(prototype: object): ClassMembers {
  const members: ClassMembers = new Map();
  for (let owner = prototype; owner && !isObjectPrototype(owner); owner = Object.getPrototypeOf(owner)) {
    for (const key of Reflect.ownKeys(owner)) {
      if (key !== 'constructor' && !members.has(key)) members.set(key, findMember(owner, key) as PropertyDescriptor);
    }
    if (!classOf(owner).derived) break;
  }
  return members;
}

/** The accessors and methods that an instance has from its user-written classes. */
export function membersOf(instance: object): ClassMembers {
  return cached(membersByPrototype, Object.getPrototypeOf(instance), listMembers);
}

/** The members that go by a name, not by a symbol. */
export function namedMembersOf(instance: object): [string, PropertyDescriptor][] {
  return [...membersOf(instance)].filter(
    (entry): entry is [string, PropertyDescriptor] => typeof entry[0] === 'string',
  );
}

/** The first of the methods `keys` that an instance has from its user-written classes. */
export function methodOf(instance: object, ...keys: (string | symbol)[]): Method | undefined {
  const members = membersOf(instance);
  for (const key of keys) {
    const method = members.get(key)?.value;
    if (isFunction(method)) return method;
  }
  return undefined;
}

/** The names of the getters that an instance has from its classes. */
export function gettersOf(instance: object): readonly string[] {
  return cached(gettersByMembers, membersOf(instance), () =>
    namedMembersOf(instance).flatMap(([name, member]) => (member.get ? name : [])),
  );
}

/** The methods by which a class says whether two of its instances are equal. */
export const EQUALITY_METHODS: string[] = ['equals', 'isEqual', 'eq', 'isSame'];
