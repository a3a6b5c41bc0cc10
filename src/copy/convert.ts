import { checkType } from '../convert/collections.js';
import { unconvertible } from '../convert/reading.js';
import { isSchema } from '../core/type-check.js';
import type { Converted, Type } from '../core/types.js';
import { walkRoot } from './apply/walk.js';
import { settingsFor } from './options/recent.js';
import type { CopyOptions } from './options/types.js';
import { startCopy } from './run.js';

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
  const settings = settingsFor(options);
  const run = startCopy(settings, options);
  if (value === undefined || (value === null && !isSchema(type)))
    throw unconvertible(value, 'a value', 'give a default first');
  if (type === 'any' && !run.converters) return value as Converted<Target>;
  return walkRoot(run, value, settings.root, type) as Converted<Target>;
}
