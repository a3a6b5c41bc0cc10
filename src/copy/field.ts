import { cloneWithin } from '../clone/clone.js';
import { unconvertible } from '../convert/reading.js';
import { shallowCopy } from '../core/containers.js';
import { isCollection } from '../core/kinds.js';
import { isFunction, isObject, shows } from '../core/objects.js';
import { kindOf, readingOf } from '../core/readings.js';
import { findMember, peek } from '../core/reflection.js';
import { Descent, type Steps } from './descent.js';
import { type CopyRun, FILLED, type Field, fail, type Holder, KEPT, type Place, trace } from './run.js';
import { readField, readTarget, writeField } from './write.js';

/** What a source field supplies. Under `call`, a function is asked for it. */
export function readSource(run: CopyRun, holder: Holder, { key, method }: Field): unknown {
  const value = method ? holder.object[method] : readField(holder, key);
  return run.options.call && isFunction(value) && !value.length ? value.call(holder.object) : value;
}

/** Under `call`, a function in the target receives the value, as long as it can take one. */
function receives({ options }: CopyRun, { kind }: Holder, present: (value: unknown) => unknown): boolean {
  return !!options.call && (kind === 'plain' || (kind === 'instance' && present.length > 0));
}

/** An observable has its administration under a symbol. It sees its own changes, and its observers hold on to it. */
function tracksItself(object: object): boolean {
  const isHidden = (symbol: symbol): boolean => !shows(object, symbol) && isObject(peek(object, symbol));
  return (
    !!readingOf(object).standIn ||
    (kindOf(object) !== 'instance' && Object.getOwnPropertySymbols(object).some(isHidden))
  );
}

/** A getter may hand out a copy, so a merge into its value works on a copy too, and ends by calling the setter. */
function behindSetter({ object, kind }: Holder, key: unknown, present: unknown): unknown {
  if (!isObject(present) || kind === 'Map' || !findMember(object, key as string)?.set) return FILLED;
  if (tracksItself(present)) return FILLED;
  const presentKind = kindOf(present);
  return presentKind === 'plain' || isCollection(presentKind) ? shallowCopy(present, presentKind) : present;
}

/** Copies one value into one target field. When that takes a walk, it returns the steps that are left. */
export function copyField(
  run: CopyRun,
  source: unknown,
  holder: Holder,
  given: Field,
  place: Place,
): Steps | undefined {
  const { key } = given;
  if (holder.kind !== 'Map' && isObject(key)) throw unconvertible(key, 'a property name', 'copy into a Map');
  let field = given;
  let present = field.method ? undefined : readTarget(run, holder, key);
  if (isFunction(present) && !isFunction(source)) {
    if (receives(run, holder, present)) {
      field = { key, method: key as string };
      present = undefined;
    } else if (holder.kind === 'instance') {
      trace(run, place, 'skip', 'data never replaces a method');
      return undefined;
    }
  }
  const refilled = behindSetter(holder, key, present);
  place.coerce = run.options.coerce ?? holder.kind === 'instance';
  const value = run.engine.decide(run, source, refilled === FILLED ? present : refilled, place);
  if (value instanceof Descent) return storeLater(run, holder, field, value, refilled, place);
  store(run, holder, field, value, refilled, place);
  return undefined;
}

function store(run: CopyRun, holder: Holder, field: Field, decided: unknown, refilled: unknown, place: Place): void {
  const value = decided === FILLED ? refilled : decided;
  if (value === KEPT || value === FILLED) return;
  // A Map's new key is a value taken from the source like any other.
  const isNewKey = isObject(field.key) && !(holder.object as unknown as Map<unknown, unknown>).has(field.key);
  writeField(run, holder, isNewKey ? { key: cloneWithin(run.cloning, field.key) } : field, value, place);
  const { owner } = holder;
  if (!owner) return;
  holder.owner = undefined;
  store(run, ...owner, holder.object, FILLED, holder.place);
}

function* storeLater(
  run: CopyRun,
  holder: Holder,
  field: Field,
  descent: Descent,
  refilled: unknown,
  place: Place,
): Steps<void> {
  try {
    store(run, holder, field, yield descent, refilled, place);
  } catch (error) {
    fail(run, error, place.at);
  }
}
