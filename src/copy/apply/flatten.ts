import { typeFor } from '../../convert/collections.js';
import { isUserClass } from '../../convert/shapes.js';
import { mayBeValue } from '../../convert/value.js';
import { tooDeep } from '../../core/errors.js';
import { isViewOfStore } from '../../core/models/mongoose.js';
import { type Dictionary, isNil } from '../../core/objects.js';
import { step } from '../../core/patterns.js';
import { fold } from '../../core/text.js';
import { isForwardReference } from '../../core/type-check.js';
import type { UserClass } from '../../core/types.js';
import { isRecord } from '../../core/values/kinds.js';
import { isLeaf, kindBelow } from '../../core/values/traits.js';
import { BY_ORDINAL, SHALLOW } from '../../fields/strategies.js';
import { isBanned } from '../../guards/guards.js';
import { startOverlay } from '../journal/journal.js';
import { readField, writeField } from '../journal/records.js';
import { sourceContainer } from '../plan/cache.js';
import { type Direction, fieldsOf } from '../plan/fields.js';
import { fieldsByPath } from '../plan/paths.js';
import { covered, FILLED, placeIn } from '../plan/places.js';
import { makePlan } from '../plan/steps.js';
import { termsIn } from '../plan/terms.js';
import type { Container, Field, Place, Plan } from '../plan/types.js';
import { type CopyRun, fail } from '../run.js';
import { noteSetter, workingValue } from './drafts.js';
import { isSealed } from './gate.js';
import { noteConstructed } from './instances.js';
import { type CopyJob, containerAbove, guardedAs } from './jobs.js';
import { readOffered } from './sources.js';

/** An object that is nested in one side of a record. */
interface Nested extends Container {
  /** For a new instance or a draft: the field that it goes into, once one of its own fields is written. */
  ownField?: Field;
}

/** The object to enter for a field, if any. */
type Opener = (container: Container, field: Field, place: Place) => Partial<Nested> | undefined;

function isEntered(run: CopyRun, { object, kind, place }: Container): boolean {
  const isWhole = isLeaf(object, kind, place.at) && !isViewOfStore(object);
  return isRecord(kind) && !isWhole && !run.shared?.has(object);
}

/** The leaves of an object and of the objects nested in it, in order. A field that is ignored is not entered. */
function leavesOf(run: CopyRun, root: Container, direction: Direction, open: Opener): Field[] {
  const { options, settings } = run;
  const leaves: Field[] = [];
  const entered = new Set<unknown>([root.object]);
  const gather = (given: Container, fields: Field[]): void => {
    const container = covered(options, given, direction === 'set' ? 'write' : 'show');
    if ((container.place.at?.depth ?? 0) >= settings.maxDepth) throw tooDeep(settings.maxDepth);
    for (const field of fields) {
      const terms = termsIn(options, container, step(container.place.terms.cursor, field.key), field.rule);
      const place = placeIn(container, field.key, terms);
      const isLeftWhole = isBanned(terms.cursor, field.rule) || terms.strategies & SHALLOW;
      const found = isLeftWhole || field.onDemand || field.method ? undefined : open(container, field, place);
      if (entered.has(found?.object)) continue;
      const guarded = guardedAs(direction === 'set' ? containerAbove(place, found?.object) : undefined, place);
      const inner = {
        ...container,
        ownField: undefined,
        ...found,
        kind: kindBelow(found?.object, options),
        place: guarded,
      } as Nested;
      const nested = isEntered(run, inner) ? fieldsOf(options, inner, direction) : [];
      if (nested.length) {
        entered.add(inner.object);
        gather(inner, nested);
      } else {
        leaves.push({ ...field, container });
      }
    }
  };
  gather(root, fieldsOf(options, root, direction));
  return leaves;
}

function tryInstance(Class: UserClass): object | undefined {
  try {
    return new Class();
  } catch {
    return undefined;
  }
}

/** A new instance of a nil field's class, unless the field lies in one that was made so: a recursive type has no end. */
function newInstanceAt({ type: declared, container }: Place): Dictionary | undefined {
  // There is no source value to choose by, so only a forward reference can be followed.
  const type = isForwardReference(declared) ? typeFor(declared, undefined) : declared;
  if (!isUserClass(type)) return undefined;
  for (let each: Nested | undefined = container; each; each = each.ownField && each.place.container) {
    if (each.object instanceof type) return undefined;
  }
  // The class may turn out to be a value, which is a leaf.
  return (mayBeValue(type) ? tryInstance(type) : new type()) as Dictionary | undefined;
}

/** The plan for the leaves of both sides. It holds their objects, so it serves this one record. */
export function flatPlan(run: CopyRun, target: CopyJob): Plan {
  const source = sourceContainer(target);
  const isOrdinal = target.place.terms.strategies & BY_ORDINAL;
  const namesOf = (fields: Field[]): Set<unknown> => new Set(isOrdinal ? [] : fields.map(({ key }) => fold(key)));
  const offered = namesOf(fieldsOf(run.options, source, 'get'));
  const targetFields = leavesOf(run, target, 'set', (container, field, place) => {
    const present = readField(container, field);
    if (isSealed(run, container, field.key, present, place.terms)) return undefined;
    noteSetter(container, field.key, present, place);
    const object = workingValue(run, present, place) as Dictionary;
    // A nil field of a class type offers the fields of a new instance, unless the source has it whole.
    const made = isNil(present) && !offered.has(fold(field.key)) ? newInstanceAt(place) : undefined;
    if (made) return { object: noteConstructed(run, made), ownField: field, holdsDefaults: true, isConstructed: true };
    const isConstructed = container.isConstructed || run.constructed?.has(object);
    return { object, ownField: place.draft === FILLED ? undefined : field, isConstructed };
  });
  // A target leaf that is named for a whole source object takes it whole.
  const wanted = namesOf(targetFields);
  const sourceFields = leavesOf(run, source, 'get', (container, field, place) => {
    if (wanted.has(fold(field.key))) return undefined;
    const object = readOffered(run, { ...container, isVacant: false }, field) as Dictionary;
    const placeholder = isOrdinal && isNil(object) ? newInstanceAt(place) : undefined;
    return placeholder ? { object: placeholder, ownField: field, isVacant: true } : { object };
  });
  sourceFields.push(...fieldsByPath(target, fieldsOf(run.options, source, 'get'), targetFields));
  if (run.journal) startOverlay(run.journal);
  return makePlan(run.options, { source, target, isBlank: false, sourceFields, targetFields });
}

/** Puts the new instances and drafts that were written to into their fields, the innermost first. */
export function storeNested(run: CopyRun, written: Set<Nested>, root: Container): void {
  for (const each of written) if (each.object !== root.object) written.add(each.place.container as Container);
  const depthOf = ({ place }: Container): number => place.at?.depth ?? 0;
  for (const { object, ownField, place } of [...written].sort((a, b) => depthOf(b) - depthOf(a))) {
    try {
      if (ownField) writeField(run, place.container as Container, ownField, object);
    } catch (error) {
      fail(run, error, place.at);
    }
  }
}
