import { classOf } from './classes.js';
import { cached } from './objects.js';
import { isObjectPrototype } from './reflection.js';

/** What a class and its ancestors define, by name; the nearest definition wins. */
export type Members = Map<string, PropertyDescriptor>;

const membersByPrototype = /* @__PURE__ */ new WeakMap<object, Members>();

function listMembers(prototype: object): Members {
  const members: Members = new Map();
  for (let owner = prototype; owner && !isObjectPrototype(owner); owner = Object.getPrototypeOf(owner)) {
    for (const [name, member] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (name !== 'constructor' && !members.has(name)) members.set(name, member);
    }
    if (!classOf(owner).derived) break;
  }
  return members;
}

/** The accessors and methods that an instance has from its user-written classes. */
export function membersOf(instance: object): Members {
  return cached(membersByPrototype, Object.getPrototypeOf(instance), listMembers);
}

/** The names of the getters that an instance has from its classes. */
export function gettersOf(instance: object): string[] {
  return [...membersOf(instance)].filter(([, member]) => member.get).map(([name]) => name);
}
