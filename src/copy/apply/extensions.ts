import { checkType } from '../../convert/collections.js';
import { typeOf } from '../../convert/shapes.js';
import { toJson } from '../../convert/text.js';
import type { Converter, Copier } from '../../core/extensions.js';
import { isObject } from '../../core/objects.js';
import { pathOf } from '../../core/path.js';
import { snapshot } from '../../core/saved-state.js';
import type { Converted, Type } from '../../core/types.js';
import { needsConstructor } from '../../core/values/traits.js';
import { submit } from '../journal/journal.js';
import { amended, FILLED, KEPT } from '../plan/places.js';
import type { Place } from '../plan/types.js';
import { type CopyRun, raise } from '../run.js';
import { checkOwned, cloneTaken } from './jobs.js';

/** Converts a source to the end, as the copier would at a place. */
export type Finish = (source: unknown, present: unknown, place: Place) => unknown;

/** One value that an extension is asked about. */
interface Request {
  run: CopyRun;
  source: unknown;
  place: Place;
  finish: Finish;
}

/** Lets an extension call back into the walk. It is not asked again about its own value, or a primitive made from that. */
function delegate(
  { run, source, finish }: Request,
  caller: object,
  value: unknown,
  present: unknown,
  place: Place,
): unknown {
  const mark = run.issues.length;
  const asked = value === source || !isObject(value) ? [...(place.asked ?? []), caller] : [];
  const result = finish(value, present, { ...amended(place, { rule: undefined }), asked });
  raise(run, mark);
  return result;
}

function applyConverter(request: Request, converter: Converter, type: Type | undefined): unknown {
  const { run, source, place } = request;
  const convert = <const Target extends Type>(value: unknown, wanted: Target): Converted<Target> => {
    checkType(wanted);
    return delegate(request, converter, value, undefined, { ...place, type: wanted }) as Converted<Target>;
  };
  const stringify = run.conversion.stringify ?? ((value: unknown): string => toJson(value, run.options));
  return adopt(run, converter.convert(source, { type, path: pathOf(place.at), convert, stringify }), source, place);
}

function applyCopier(request: Request, copier: Copier, present: object): typeof FILLED {
  const { run, source, place } = request;
  checkOwned(run, present);
  const inner = { ...amended(place, { coerce: true }), type: undefined };
  const copy = <Target extends object>(from: unknown, to: Target): Target => {
    const result = delegate(request, copier, from, to, inner);
    return (typeof result === 'symbol' ? to : result) as Target;
  };
  submit(place.container?.isNew ? undefined : run.journal, {
    at: place.at,
    prepare: (saved) => snapshot(present, saved),
    perform: () => copier.copy(source, present, { path: pathOf(place.at), copy }),
  });
  return FILLED;
}

/** What a user's converter made. When that is the source itself, it is cloned like any value taken, if it can be. */
export function adopt(run: CopyRun, made: unknown, source: unknown, place: Place): unknown {
  if (made !== source || !isObject(made)) return made;
  if (!needsConstructor(made)) return cloneTaken(run, made, place);
  run.shared?.add(made);
  return made;
}

/** Hands a field to the first copier or converter that matches it. Returns `KEPT` when none does. */
export function askExtensions(run: CopyRun, source: unknown, present: unknown, place: Place, finish: Finish): unknown {
  const request = { run, source, place, finish };
  const path = pathOf(place.at);
  const type = place.type ?? typeOf(present);
  const isNew = (extension: object): boolean => !place.asked?.includes(extension);
  // A converter makes a new value, which is of no use at the root of a copy, or to a copier that calls back.
  const takesNewValue = !isObject(present) || (place.at && !place.asked);
  const findConverter = (): Converter | undefined =>
    takesNewValue
      ? run.converters?.find((each) => isNew(each) && each.match({ value: source, type, path }))
      : undefined;
  const first = run.options.convertersFirst ? findConverter() : undefined;
  if (!first && isObject(present)) {
    const copier = run.copiers?.find((each) => isNew(each) && each.match({ source, target: present, path }));
    if (copier) return applyCopier(request, copier, present);
  }
  const converter = run.options.convertersFirst ? first : findConverter();
  return converter ? applyConverter(request, converter, type) : KEPT;
}
