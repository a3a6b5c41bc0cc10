import { adapterOf, fieldsOfModel, readStored, storedKeys, withFields } from '../core/models/fields.js';
import { type Dictionary, put, shows } from '../core/objects.js';
import { sharePrototype } from '../core/reflection.js';

/**
 * The fields of two objects: a model's, or else the object itself. Where getters show different stored values alike,
 * as one that masks a password does, the stored ones stand in.
 */
export function comparedFields(a: Dictionary, b: Dictionary): [Dictionary, Dictionary] {
  // Of two instances of one class, only one may have been recognised. Both have their keys.
  if (!sharePrototype(a, b)) return [withFields(a), withFields(b)];
  if (!adapterOf(a) || !adapterOf(b)) return [a, b];
  const [first, second] = [a, b].map(fieldsOfModel);
  for (const key of storedKeys(a)) {
    const looksAlike = shows(first, key) && Object.is(first[key], second[key]);
    if (!looksAlike || Object.is(readStored(a, key), readStored(b, key))) continue;
    put(first, key, readStored(a, key));
    put(second, key, readStored(b, key));
  }
  return [first, second];
}
