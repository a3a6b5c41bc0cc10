import { checkType } from '../convert/collections.js';
import { unconvertible } from '../convert/parsing.js';
import { isObject } from '../core/objects.js';
import { isSchema } from '../core/type-check.js';
import type { Converted, Type } from '../core/types.js';
import { walkRoot } from './apply/walk.js';
import { convertInLane, startLane } from './lane/lane.js';
import { settingsFor } from './options/recent.js';
import type { CopySettings } from './options/settings.js';
import type { CopyOptions } from './options/types.js';
import { startCopy } from './run.js';

/** Converts a value under resolved options, to a type that has been checked. */
export function convertWith(
  settings: CopySettings,
  options: CopyOptions | undefined,
  value: unknown,
  type: Type,
): unknown {
  const lane = isObject(value) ? startLane(settings.lane) : undefined;
  const converted = lane && convertInLane(lane, value, type);
  if (converted) return converted;
  const run = startCopy(settings, options, undefined, lane);
  if (value === undefined || (value === null && !isSchema(type)))
    throw unconvertible(value, 'a value', 'check for it first, or give a default with ??');
  return type === 'any' && !run.converters ? value : walkRoot(run, value, settings.root, type);
}

/**
 * Converts a value to a type. Input that could mean two things is refused, never guessed.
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
  return convertWith(settingsFor(options), options, value, type) as Converted<Target>;
}
