import { checkType } from '../convert/collections.js';
import { unconvertible } from '../convert/reading.js';
import { isNil } from '../core/objects.js';
import type { Converted, Type } from '../core/types.js';
import { produce } from './apply/strategies.js';
import { atRoot, startCopy } from './apply/walk.js';
import { buildInLane } from './build-lane.js';
import { resolveCopyOptions } from './options/settings.js';
import type { CopyOptions } from './options/types.js';

/**
 * Converts a value to a type. What has no single right reading is refused, never guessed.
 *
 * @example
 * convert('8080', Number); // 8080
 * convert('[on, off]', [Boolean]); // [true, false]
 */
export function convert<const Target extends Type>(
  value: unknown,
  type: Target,
  options?: CopyOptions,
): Converted<Target> {
  checkType(type);
  const run = startCopy(resolveCopyOptions(options));
  if (type === 'any' && !isNil(value) && !run.converters) return value as Converted<Target>;
  if (isNil(value)) throw unconvertible(value, 'a value', 'give a default first');
  return atRoot(
    run,
    (place) => buildInLane(run, value, type) ?? produce(run, value, undefined, { ...place, type }),
  ) as Converted<Target>;
}
