import { cloneWithin } from '../../clone/clone.js';
import { unconvertible } from '../../convert/reading.js';
import { shallowCopy } from '../../core/containers.js';
import { isCollection, isInstance } from '../../core/kinds.js';
import { readData } from '../../core/models.js';
import { cached, isFunction, isObject, shows } from '../../core/objects.js';
import { kindOf, needsConstructor, readingOf } from '../../core/readings.js';
import { findMember, peek } from '../../core/reflection.js';
import { Descent, type Steps } from '../descent.js';
import { readField, readTarget, writeField } from '../journal/records.js';
import { type CopyRun, FILLED, type Field, fail, type Holder, KEPT, type Place, trace } from '../run.js';

/** What a source field supplies. Under `call`, a function is asked for it. */
export function readSource(run: CopyRun, holder: Holder, { key, method }: Field): unknown {
  const value = method
    ? holder.object[method]
    : holder.kind === 'model'
      ? readData(holder.object, key)
      : readField(holder, key);
  return run.options.call && isFunction(value) && !value.length ? value.call(holder.object) : value;
}

/** Under `call`, a function in the target receives the value, as long as it can take one. */
function receives({ options }: CopyRun, { kind }: Holder, present: (value: unknown) => unknown): boolean {
  return !!options.call && (kind === 'plain' || (isInstance(kind) && present.length > 0));
}

/** An observable has its administration under a symbol. It sees its own changes, and its observers hold on to it. */
function tracksItself(object: object): boolean {
  const isHidden = (symbol: symbol): boolean => !shows(object, symbol) && isObject(peek(object, symbol));
  return (
    !!readingOf(object).standIn ||
    (kindOf(object) !== 'instance' && Object.getOwnPropertySymbols(object).some(isHidden))
  );
}

/**
 * What a merge into a value behind a setter works on, or `FILLED` for one that is edited in place. A getter may hand
 * out a copy, and a setter may look for a difference, so each level is copied and then set.
 */
export function draftOf(run: CopyRun, present: unknown, place: Place): unknown {
  const kind = kindOf(present);
  if (!place.behind || !isObject(present) || kind === 'model' || tracksItself(present)) return FILLED;
  const isCopied =
    kind === 'plain' ||
    isCollection(kind) ||
    (kind === 'instance' && place.behind === 'model' && !needsConstructor(present));
  if (!isCopied) return present;
  return cached(run.drafts, present, () => {
    const draft = shallowCopy(present, kind);
    run.drafts.set(draft, draft);
    return draft;
  });
}

/** Notes in `place` whose setter its value lies behind. */
export function noteSetter({ object, kind }: Holder, key: unknown, place: Place): void {
  if (kind !== 'Map' && findMember(object, key as string)?.set)
    place.behind = kind === 'model' || place.behind === 'model' ? 'model' : 'instance';
  else if (kind === 'model' || (kind === 'instance' && place.behind !== 'model')) place.behind = undefined;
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
    } else if (isInstance(holder.kind)) {
      trace(run, place, 'skip', 'data never replaces a method');
      return undefined;
    }
  }
  noteSetter(holder, key, place);
  const refilled = draftOf(run, present, place);
  place.coerce = run.options.coerce ?? isInstance(holder.kind);
  const value = run.engine.decide(run, source, refilled === FILLED ? present : refilled, place);
  if (value instanceof Descent) return storeLater(run, holder, field, value, refilled, place);
  store(run, holder, field, value, refilled, place);
  return undefined;
}

function store(run: CopyRun, holder: Holder, field: Field, decided: unknown, refilled: unknown, place: Place): void {
  const value = decided === FILLED ? refilled : decided;
  if (value !== KEPT) holder.isWritten = true;
  if (value === KEPT || value === FILLED) return;
  // A Map's new key is a value taken from the source like any other.
  const isNewKey = isObject(field.key) && !(holder.object as unknown as Map<unknown, unknown>).has(field.key);
  writeField(run, holder, isNewKey ? { key: cloneWithin(run.cloning, field.key) } : field, value, place);
}

/** Under `flatten`: puts a new or copied object into its field, if anything was written to it. */
export function storeInOwner(run: CopyRun, holder: Holder | undefined): void {
  const chain: Holder[] = [];
  for (let each = holder; each?.isWritten && each.owner; each = each.owner[0]) {
    chain.push(each);
    each.owner[0].isWritten = true;
  }
  for (const { owner, object, place } of chain) store(run, ...(owner as [Holder, Field]), object, FILLED, place);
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
