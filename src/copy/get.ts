import type { Get } from 'type-fest';
import { checkType } from '../convert/collections.js';
import { refusal, relocate } from '../core/errors.js';
import type { Path } from '../core/path.js';
import { keysOfPath, readStep } from '../core/read-path.js';
import { describe } from '../core/text.js';
import { isSchema } from '../core/type-check.js';
import type { Converted, Type } from '../core/types.js';
import { convert } from './convert.js';
import type { CopyOptions } from './options/types.js';

/**
 * Reads a path and, given a type, converts what is there. A missing path gives `undefined`. Only data is
 * read: never a method or a prototype.
 *
 * @example
 * get({ server: { port: '8080' } }, 'server.port', Number); // 8080
 */
export function get<Value, const Text extends string | readonly string[]>(value: Value, path: Text): Get<Value, Text>;
export function get(value: unknown, path: string | Readonly<Path>): unknown;
export function get<const Target extends Type>(
  value: unknown,
  path: string | Readonly<Path>,
  type: Target,
  options?: CopyOptions,
): Converted<Target> | undefined;
export function get(value: unknown, path: string | Readonly<Path>, type?: Type, options?: CopyOptions): unknown {
  if (typeof path !== 'string' && !Array.isArray(path))
    throw refusal('OPTIONS', `found ${describe(path)}, wanted a path`);
  if (type !== undefined) checkType(type);
  const keys = typeof path === 'string' ? keysOfPath(path) : path;
  const read: Path = [];
  try {
    let found = value;
    for (const key of keys) {
      read.push(key);
      found = readStep(found, key);
    }
    const staysNil = found === undefined || (found === null && !isSchema(type));
    return type === undefined || staysNil ? found : convert(found, type, options);
  } catch (error) {
    throw relocate(error, read);
  }
}
