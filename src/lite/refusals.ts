import { DeepError, type ErrorCode } from '../core/errors.js';
import { MAX_DEPTH } from '../core/limits.js';
import type { Path } from '../core/path.js';

// A walk keeps one list of keys, and writes each at its depth. So its path is the first `depth` of them.

/** A key that is no plain word is left out of a message, since escaping it would take a fifth of the bundle. */
function stepText(key: unknown): string {
  if (typeof key === 'number') return `[${key}]`;
  return typeof key === 'string' && /^[\p{L}\w$-]{1,80}$/u.test(key) ? `.${key}` : '[…]';
}

/** Throws for what was found. Unless another remedy is given, only the main entry can take it. */
export function refuse(
  code: ErrorCode,
  found: string,
  keys: Path,
  depth = keys.length,
  remedy = 'import from "deepsmith" instead of "deepsmith/lite"',
): never {
  const path = keys.slice(0, depth);
  const place = path.slice(0, 20).map(stepText).join('').replace(/^\./, '') + (depth > 20 ? '…' : '');
  const message = `${place || '(root)'}: found ${found}; ${remedy}`;
  throw new DeepError([{ code, path, message }]);
}

/** A walk does not remember what it has met, so its depth is what ends a cycle. */
export function checkDepth(keys: Path, depth: number): void {
  if (depth >= MAX_DEPTH) refuse('DEPTH', 'a cycle, or over 1000 levels', keys, depth);
}
