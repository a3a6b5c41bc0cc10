import { cloneWithin } from '../clone/clone.js';
import { unconvertible } from '../convert/reading.js';
import { shallowCopy } from '../core/containers.js';
import { findMember, isCollection, kindOf } from '../core/kinds.js';
import { type Dictionary, isFunction, isObject } from '../core/objects.js';
import { type CopyRun, FILLED, type Field, type Holder, KEPT, type Place, trace } from './run.js';
import { readField, readTarget, writeField } from './write.js';

/** What a source field supplies. Under `call`, a function is asked for it. */
export function readSource(run: CopyRun, holder: Holder, { key, method }: Field): unknown {
  const value = method ? holder.object[method] : readField(holder, key);
  return run.options.call && isFunction(value) && !value.length ? value.call(holder.object) : value;
}

/** Copies one value into one target field. `isNew` says that the target has no such key yet. */
export function copyField(
  run: CopyRun,
  source: unknown,
  holder: Holder,
  field: Field,
  place: Place,
  isNew?: boolean,
): void {
  const { object, kind } = holder;
  let { key, method } = field;
  if (kind !== 'Map' && isObject(key)) throw unconvertible(key, 'a property name', 'copy into a Map');
  let present = method ? undefined : readTarget(run, holder, key);
  if (isFunction(present) && !isFunction(source)) {
    if (run.options.call && kind !== 'Map' && (kind === 'plain' || present.length)) {
      method = key as string;
      present = undefined;
    } else if (kind === 'instance') {
      trace(run, place, 'skip', 'data never replaces a method');
      return;
    }
  }
  // A getter may hand out a copy, so a merge into its value must end by calling the setter.
  const setter = isObject(present) && kind !== 'Map' && findMember(object, key as string)?.set;
  const presentKind = setter ? kindOf(present) : 'primitive';
  if (presentKind === 'plain' || isCollection(presentKind)) present = shallowCopy(present as Dictionary, presentKind);

  place.coerce = run.options.coerce ?? kind === 'instance';
  const value = run.engine.decide(run, source, present, place);
  if (value === KEPT || (value === FILLED && !setter)) return;
  if (isNew && isObject(key)) key = cloneWithin(run.cloning, key);
  writeField(
    run,
    holder,
    key === field.key && method === field.method ? field : { key, method },
    value === FILLED ? present : value,
    place,
  );
}
