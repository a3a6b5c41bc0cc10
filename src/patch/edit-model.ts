import { cloneWithin, startClone, startFaithfulClone } from '../clone/clone.js';
import { cloneSettings } from '../clone/options.js';
import { equal } from '../compare/equal.js';
import { readKey, trySet } from '../core/containers.js';
import { type DeepError, refusal } from '../core/errors.js';
import {
  fieldsOfModel,
  hasPropertyFields,
  isSettable,
  refusedWrite,
  removeModelField,
  storedKeys,
  writeStored,
} from '../core/models/fields.js';
import { isViewOfStore } from '../core/models/mongoose.js';
import { type Dictionary, isFunction, ownKeys, put, shows } from '../core/objects.js';
import { findMember, isAccessor, readProperty } from '../core/reflection.js';
import { className, describe } from '../core/text.js';
import { classOf } from '../core/values/classes.js';
import { kindAsRoot, kindOf } from '../core/values/traits.js';

/**
 * What the values of an edit are. `'stored'` ones were read from a model, and must end up as they are, though a
 * setter hashes what it gets. `'input'` comes from outside, and is the setter's to change.
 */
export type Origin = 'stored' | 'input';

/** A copy of a model that can be edited through its setters. */
export function editableCopy(model: Dictionary): Dictionary {
  return cloneWithin(startClone(cloneSettings({}, true)), model) as Dictionary;
}

function noSuchField(model: Dictionary, key: PropertyKey): DeepError {
  return refusal('PATCH', `${className(model)} has no field ${describe(key)} that can be set; name one of its fields`);
}

/** Refuses a new key of an instance that would hide a getter or a method of its class. */
export function checkHidesNothing(container: Dictionary, key: unknown): void {
  const name = key as string;
  const kind = kindAsRoot(container);
  const hasClass = kind === 'instance' || (kind === 'Array' && classOf(container).derived);
  const isNew = hasClass && name !== '__proto__' && !Object.hasOwn(container, name);
  const member = isNew ? findMember(container, name) : undefined;
  const isHiding = member ? isAccessor(member) || isFunction(member.value) : isNew && name in container;
  if (isHiding)
    throw refusal(
      'READONLY',
      `${describe(key)} is an accessor or method of ${className(container)}; leave it out, or use copy`,
    );
}

function writeField(model: Dictionary, key: PropertyKey, old: unknown, value: unknown): void {
  const view = isSettable(model, key) && hasPropertyFields(model) ? readProperty(model, key) : undefined;
  // Setting a view whole would run the setters of its unchanged fields too.
  if (isViewOfStore(view) && kindOf(value) === 'plain') {
    writeChangedFields(view as Dictionary, Object(old), value as Dictionary, 'input');
  } else if (!trySet(model, key, value)) {
    throw hasPropertyFields(model) ? noSuchField(model, key) : refusedWrite(model, key);
  }
}

/** Writes to a model those of `fields` that are not as in `earlier`, and takes out those that are gone. */
export function writeChangedFields(model: Dictionary, earlier: Dictionary, fields: Dictionary, origin: Origin): void {
  for (const key of ownKeys(earlier, true)) {
    if (!shows(fields, key) && !removeModelField(model, key)) throw refusedWrite(model, key);
  }
  for (const key of ownKeys(fields, true)) {
    const value = fields[key];
    if (shows(earlier, key) && Object.is(earlier[key], value)) continue;
    // Input cannot write what has no setter.
    if (origin === 'input' && !isSettable(model, key)) throw noSuchField(model, key);
    writeField(model, key, earlier[key], value);
    const isAltered = origin === 'stored' && storedKeys(model).includes(key) && !equal(readKey(model, key), value);
    if (isAltered) writeStored(model, key, value);
  }
}

/** Gives the copy of a model clones of `fields`, which may belong to other models, where they differ from its own. */
export function adoptFields(model: Dictionary, fields: Dictionary): void {
  const earlier = fieldsOfModel(model);
  const cloning = startFaithfulClone();
  for (const key of ownKeys(fields, true)) {
    put(fields, key, equal(earlier[key], fields[key]) ? earlier[key] : cloneWithin(cloning, fields[key]));
  }
  writeChangedFields(model, earlier, fields, 'stored');
}
