import { checkType } from '../convert/collections.js';
import { convertWith } from '../copy/convert.js';
import type { LanePlace, LaneSettings, Table } from '../copy/lane/types.js';
import { renewed, resolveSettings } from '../copy/options/settings.js';
import type { CopyOptions } from '../copy/options/types.js';
import { cached } from '../core/objects.js';
import type { Converted, Type } from '../core/types.js';
import { ownType } from '../fields/rule.js';
import { writeOut } from './write-out.js';

/** A table is written out once it has served this many times at one place. */
const OFTEN = 16;

/** The most functions that one converter generates. */
const MAX_FUNCTIONS = 32;

/** Has the lane of one converter write out the tables that it uses often. */
function startGenerating(settings: LaneSettings): void {
  const uses = new WeakMap<Table, WeakMap<LanePlace, number>>();
  let room = MAX_FUNCTIONS;
  settings.onUse = (place, table, target, isNew) => {
    const byPlace = cached(uses, table, () => new WeakMap<LanePlace, number>());
    const count = (byPlace.get(place) ?? 0) + 1;
    byPlace.set(place, count);
    const hasShapes = table.sourceClass === Object.prototype && table.sourceKeys.length && table.targetKeys.length;
    const canBeWritten = count === OFTEN && hasShapes && !table.fields?.some((field) => field && !field.isPlain);
    if (!canBeWritten) return;
    const generated = writeOut(settings, place, table, target, isNew);
    place.generated = generated ?? place.generated;
    // Where code generation is forbidden, each attempt may be reported as a violation.
    if (!generated || !--room) settings.onUse = undefined;
  };
}

/**
 * A `convert` for one type, with the same results and errors. It generates code for the shapes that it meets often.
 * Where code generation is forbidden, it works without.
 *
 * @example
 * const toUser = createConvert(User, { strict: true });
 * toUser({ name: 'Ann', age: '24' }); // User { name: 'Ann', age: 24 }
 */
export function createConvert<const Target extends Type>(
  type: Target,
  options?: CopyOptions,
): (value: unknown) => Converted<Target> {
  checkType(type);
  const wanted = ownType(type);
  const settings = resolveSettings(options ?? {});
  if (settings.lane) startGenerating(settings.lane);
  return (value) => convertWith(renewed(settings), undefined, value, wanted) as Converted<Target>;
}
