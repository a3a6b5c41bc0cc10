import { cloneWithin } from '../clone/clone.js';
import { checkType } from '../convert/collections.js';
import { toJson } from '../convert/text.js';
import type { Converter, Copier } from '../core/extensions.js';
import { isNil, isObject } from '../core/objects.js';
import { pathOf } from '../core/path.js';
import type { Converted, Type } from '../core/types.js';
import { conform } from './conform.js';
import { resolved } from './descent.js';
import { checkOwned } from './fill.js';
import { type CopyRun, FILLED, KEPT, type Place, raise } from './run.js';
import { typeOf } from './shapes.js';
import { writeByUser } from './write.js';

/** Lets an extension call back into the walk. Asked about its own value, it would only be called again. */
function delegate(run: CopyRun, value: unknown, original: unknown, present: unknown, place: Place): unknown {
  const mark = run.issues.length;
  const own = Object.is(value, original) || typeof value !== 'object';
  const result = isNil(value) ? value : resolved((own ? conform : run.engine.produce)(run, value, present, place));
  raise(run, mark);
  return result;
}

function applyConverter(
  run: CopyRun,
  converter: Converter,
  source: unknown,
  type: Type | undefined,
  place: Place,
): unknown {
  const convert = <const Target extends Type>(value: unknown, wanted: Target): Converted<Target> => {
    checkType(wanted);
    return delegate(run, value, source, undefined, { ...place, rule: undefined, type: wanted }) as Converted<Target>;
  };
  return converter.convert(source, {
    type,
    path: pathOf(place.at),
    convert,
    stringify: run.reading.stringify ?? toJson,
  });
}

function applyCopier(run: CopyRun, copier: Copier, source: unknown, present: object, place: Place): typeof FILLED {
  checkOwned(run, present);
  const copy = <Target extends object>(from: unknown, to: Target): Target => {
    const result = delegate(run, from, source, to, { ...place, rule: undefined, type: undefined, coerce: true });
    return result === FILLED || isNil(result) || result === KEPT ? to : (result as Target);
  };
  writeByUser(run, present, place, () => copier.copy(source, present, { path: pathOf(place.at), copy }));
  return FILLED;
}

/** Hands a field to the first copier or converter that matches it. Returns `KEPT` when none does. */
export function askExtensions(run: CopyRun, source: unknown, present: unknown, place: Place): unknown {
  const path = pathOf(place.at);
  const type = place.type ?? typeOf(present);
  // A converter makes a new value, which the root of a copy has no use for.
  const findConverter = (): Converter | undefined =>
    place.at || !isObject(present)
      ? run.converters?.find((each) => each.match({ value: source, type, path }))
      : undefined;
  const first = run.options.convertersFirst ? findConverter() : undefined;
  const copier =
    !first && isObject(present) && run.copiers?.find((each) => each.match({ source, target: present, path }));
  if (copier) return applyCopier(run, copier, source, present, place);
  const converter = run.options.convertersFirst ? first : findConverter();
  if (!converter) return KEPT;
  const made = applyConverter(run, converter, source, type, place);
  return made === source ? cloneWithin(run.cloning, made, place.cursor, place.at) : made;
}
