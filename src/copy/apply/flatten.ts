import { tooDeep } from '../../core/errors.js';
import { isRecord } from '../../core/kinds.js';
import { type Dictionary, isNil } from '../../core/objects.js';
import { step } from '../../core/patterns.js';
import { isLeaf, isViewOfStore, kindOf } from '../../core/readings.js';
import { BY_ORDINAL, IGNORE, SHALLOW } from '../../fields/strategies.js';
import { readField } from '../journal/records.js';
import { fieldsOf } from '../plan/fields.js';
import { fold } from '../plan/names.js';
import { type CopyRun, FILLED, type Field, type Holder, type Place, placeBelow } from '../run.js';
import { draftOf, noteSetter } from './setters.js';
import { isUserClass } from './shapes.js';

/** The object to enter for a field, if any. */
type Opener = (holder: Holder, field: Field, place: Place) => Pick<Holder, 'object' | 'owner'> | undefined;

/** The leaves of an object and of the objects nested in it, in order. A field that is ignored is not entered. */
function leavesOf(run: CopyRun, root: Holder, side: 'get' | 'set', open: Opener): Field[] {
  const leaves: Field[] = [];
  const entered = new Set<unknown>([root.object]);
  const gather = (holder: Holder, fields: Field[]): void => {
    if ((holder.place.at?.depth ?? 0) >= run.settings.maxDepth) throw tooDeep(run.settings.maxDepth);
    for (const field of fields) {
      const place = placeBelow(holder.place, field.key, step(holder.place.cursor, field.key), field.rule);
      const closed = field.onDemand || field.method || place.cursor?.banned || place.strategies & (IGNORE | SHALLOW);
      const found = closed ? undefined : open(holder, field, place);
      if (entered.has(found?.object)) continue;
      const inner = { ...found, kind: kindOf(found?.object), place } as Holder;
      const isNested =
        isRecord(inner.kind) &&
        (isViewOfStore(inner.object) || !isLeaf(inner.object, inner.kind, place.at)) &&
        !run.cloning.shared?.has(inner.object);
      const nested = isNested ? fieldsOf(run, inner, side) : [];
      if (nested.length) {
        entered.add(inner.object);
        gather(inner, nested);
      } else {
        leaves.push({ ...field, holder });
      }
    }
  };
  gather(root, fieldsOf(run, root, side));
  return leaves;
}

function isWithin(holder: Holder | undefined, Class: new () => object): boolean {
  return !!holder && (holder.object instanceof Class || isWithin(holder.owner?.[0], Class));
}

/** The fields of both sides under `flatten`. */
export function leavesOfBoth(run: CopyRun, source: Holder, target: Holder): [source: Field[], target: Field[]] {
  const namesOf = (fields: Field[]): Set<unknown> =>
    new Set(target.place.strategies & BY_ORDINAL ? [] : fields.map(({ key }) => fold(key)));
  const offered = namesOf(fieldsOf(run, source, 'get'));
  const targetFields = leavesOf(run, target, 'set', (holder, field, place) => {
    const object = readField(holder, field.key) as Dictionary;
    const { type } = place;
    noteSetter(holder, field.key, place);
    const draft = draftOf(run, object, place);
    if (draft !== FILLED) return { object: draft as Dictionary, owner: [holder, field] };
    // A nil field of a class type offers the fields of a new instance, unless the source has it whole.
    if (!isNil(object) || !isUserClass(type) || offered.has(fold(field.key)) || isWithin(holder, type))
      return { object };
    return { object: new type() as Dictionary, owner: [holder, field] };
  });
  // A target leaf that is named for a whole source object takes it whole.
  const wanted = namesOf(targetFields);
  const sourceFields = leavesOf(run, source, 'get', (holder, { key }) =>
    wanted.has(fold(key)) ? undefined : { object: readField(holder, key) as Dictionary },
  );
  return [sourceFields, targetFields];
}
