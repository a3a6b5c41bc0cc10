import { tooDeep } from '../core/errors.js';
import { isRecord, kindOf } from '../core/kinds.js';
import { isLeaf } from '../core/members.js';
import type { Dictionary } from '../core/objects.js';
import { step } from '../core/patterns.js';
import { IGNORE, SHALLOW } from '../fields/strategies.js';
import { fieldsOf } from './fields.js';
import { type CopyRun, type Field, type Holder, placeBelow } from './run.js';
import { readField } from './write.js';

/**
 * The leaves of an object and of the objects nested in it, in order. A field that is ignored, or that
 * `keepWhole` picks, counts as a leaf.
 */
export function leavesOf(
  run: CopyRun,
  root: Holder,
  side: 'get' | 'set',
  keepWhole?: (field: Field) => boolean,
): Field[] {
  const leaves: Field[] = [];
  const entered = new Set<unknown>([root.object]);
  const gather = (holder: Holder, fields: Field[]): void => {
    if ((holder.place.at?.depth ?? 0) >= run.settings.maxDepth) throw tooDeep(run.settings.maxDepth);
    for (const field of fields) {
      const place = placeBelow(holder.place, field.key, step(holder.place.cursor, field.key), field.rule);
      const closed =
        field.onDemand || place.cursor?.banned || place.strategies & (IGNORE | SHALLOW) || keepWhole?.(field);
      const object = (closed ? undefined : readField(holder, field.key)) as Dictionary;
      const kind = kindOf(object);
      if (entered.has(object)) continue;
      const inner = { object, kind, place };
      const nested = isRecord(kind) && !isLeaf(object, kind, place.at) ? fieldsOf(run, inner, side) : [];
      if (nested.length && !run.shared?.has(object)) {
        entered.add(object);
        gather(inner, nested);
      } else {
        leaves.push({ ...field, holder });
      }
    }
  };
  gather(root, fieldsOf(run, root, side));
  return leaves;
}
