import { readerFor } from '../../convert/scalar.js';
import { typeOf } from '../../convert/shapes.js';
import { isOrdinaryDate } from '../../core/lanes.js';
import { type Dictionary, isNil, isObject } from '../../core/objects.js';
import { isClass } from '../../core/type-check.js';
import type { Type, UserClass } from '../../core/types.js';
import { hasMarker } from '../../core/values/opaque.js';
import { readingOfClass } from '../../core/values/readings.js';
import { OMIT_EMPTY } from '../../fields/strategies.js';
import { FILLED, KEPT } from '../plan/places.js';
import type { Place, Terms } from '../plan/types.js';
import type { CopyRun } from '../run.js';
import { build, fill } from './descent.js';
import { isBlankText, isEmpty, omittedBy } from './emptiness.js';

// Under bare terms, the commonest values are settled here in a few tests. The strategies and the conversion would
// come to the same results in several times as long, and a property test holds the two together.

/** No shortcut applies. */
export const LONG_WAY: unique symbol = /* @__PURE__ */ Symbol();

function isLiteral(value: unknown): value is Dictionary {
  return isObject(value) && Object.getPrototypeOf(value) === Object.prototype && !hasMarker(value);
}

function isOrdinaryArray(value: unknown): value is unknown[] {
  return Array.isArray(value) && Object.getPrototypeOf(value) === Array.prototype;
}

/** What a primitive other than `undefined` becomes, `KEPT`, or `LONG_WAY`. */
export function shortcutForPrimitive(
  run: CopyRun,
  source: unknown,
  present: unknown,
  terms: Terms,
  type?: Type,
): unknown {
  if (typeof present === 'function' || typeof source === 'symbol') return LONG_WAY;
  if (run.options.blank && isBlankText(source)) return LONG_WAY;
  if (!source && omittedBy(terms.strategies, source)) return KEPT;
  if (source === null && (terms.cursor || run.options.strict)) return LONG_WAY;
  if (!type && (typeof source === typeof present || isNil(present))) return source;
  if (!type && !terms.coerce) return isObject(present) && terms.cursor ? LONG_WAY : source;
  const wanted = type ?? (isObject(present) && !isOrdinaryDate(present) ? undefined : typeOf(present));
  const read = wanted && readerFor(wanted);
  return read ? read(source, run.reading) : LONG_WAY;
}

function holdsOnly(items: unknown[], type: string | undefined): boolean {
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    if (type ? typeof item !== type : typeof item !== 'string' && typeof item !== 'number') return false;
  }
  return true;
}

function shortcutForArray(run: CopyRun, source: unknown[], present: unknown, place: Place): unknown {
  const { type, terms, holder } = place;
  if (!isOrdinaryArray(present) || (type && !Array.isArray(type))) return LONG_WAY;
  const itemType = type?.[0];
  if (present.length > 0 && !type && terms.coerce) return LONG_WAY;
  if (run.options.strict && !type && !holdsOnly(source, undefined)) return LONG_WAY;
  const isOwn = holder?.isNew && !present.length && Object.isExtensible(present);
  const isAsGiven = !terms.cursor && !terms.rule?.key && (!itemType || itemType === String);
  if (!isOwn || !isAsGiven || !holdsOnly(source, itemType && 'string'))
    return fill(run, source, present, 'Array', place, itemType);
  for (let index = 0; index < source.length; index++) present.push(source[index]);
  return FILLED;
}

/** What an object or array becomes, as `produce` would say, or `LONG_WAY`. */
export function shortcutForContainer(run: CopyRun, source: unknown, present: unknown, place: Place): unknown {
  const { type, terms } = place;
  if (!terms.isBare || run.isObserved) return LONG_WAY;
  if (terms.strategies & OMIT_EMPTY && isEmpty(source)) return LONG_WAY;
  if (isOrdinaryArray(source)) return shortcutForArray(run, source, present, place);
  if (!isLiteral(source)) return LONG_WAY;
  if (!type) return isLiteral(present) ? fill(run, source, present, 'plain', place) : LONG_WAY;
  const isNewRecord = isNil(present) && isClass(type) && readingOfClass(type).isOrdinary;
  return isNewRecord ? build(run, source, type as UserClass, place) : LONG_WAY;
}
