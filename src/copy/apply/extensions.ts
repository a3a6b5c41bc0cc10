import { cloneWithin } from '../../clone/clone.js';
import { checkType } from '../../convert/collections.js';
import { toJson } from '../../convert/text.js';
import type { Converter, Copier } from '../../core/extensions.js';
import { isObject } from '../../core/objects.js';
import { pathOf } from '../../core/path.js';
import { needsConstructor } from '../../core/readings.js';
import type { Converted, Type } from '../../core/types.js';
import { resolved } from '../descent.js';
import { writeByUser } from '../journal/records.js';
import { type CopyRun, FILLED, KEPT, type Place, raise } from '../run.js';
import { checkOwned } from './descent.js';
import { typeOf } from './shapes.js';

/** Lets an extension call back into the walk. It is not asked again about its own value, or a primitive made from that. */
function delegate(
  run: CopyRun,
  caller: object,
  value: unknown,
  original: unknown,
  present: unknown,
  place: Place,
): unknown {
  const mark = run.issues.length;
  const asked = value === original || !isObject(value) ? [...(place.asked ?? []), caller] : [];
  const result = resolved(run.engine.produce(run, value, present, { ...place, rule: undefined, asked }));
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
    return delegate(run, converter, value, source, undefined, { ...place, type: wanted }) as Converted<Target>;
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
    const result = delegate(run, copier, from, source, to, { ...place, type: undefined, coerce: true });
    return (typeof result === 'symbol' ? to : result) as Target;
  };
  writeByUser(run, present, place, () => copier.copy(source, present, { path: pathOf(place.at), copy }));
  return FILLED;
}

/** What a user's converter made. When that is the source itself, it is cloned like any value taken, if it can be. */
export function adopt(run: CopyRun, made: unknown, source: unknown, place: Place): unknown {
  if (made !== source || !isObject(made)) return made;
  if (!needsConstructor(made)) return cloneWithin(run.cloning, made, place.cursor, place.at);
  run.cloning.shared?.add(made);
  return made;
}

/** Hands a field to the first copier or converter that matches it. Returns `KEPT` when none does. */
export function askExtensions(run: CopyRun, source: unknown, present: unknown, place: Place): unknown {
  const path = pathOf(place.at);
  const type = place.type ?? typeOf(present);
  const isNew = (extension: object): boolean => !place.asked?.includes(extension);
  // A converter makes a new value, which is of no use at the root of a copy, or to a copier that calls back.
  const findConverter = (): Converter | undefined =>
    (place.at && !place.asked) || !isObject(present)
      ? run.converters?.find((each) => isNew(each) && each.match({ value: source, type, path }))
      : undefined;
  const first = run.options.convertersFirst ? findConverter() : undefined;
  const copier =
    !first &&
    isObject(present) &&
    run.copiers?.find((each) => isNew(each) && each.match({ source, target: present, path }));
  if (copier) return applyCopier(run, copier, source, present, place);
  const converter = run.options.convertersFirst ? first : findConverter();
  if (!converter) return KEPT;
  return adopt(run, applyConverter(run, converter, source, type, place), source, place);
}
