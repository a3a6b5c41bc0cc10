import { tidy, unconvertible } from './parsing.js';

/** Reads a word or a number as a boolean. */
export function toBoolean(value: unknown): boolean {
  if (typeof value === 'boolean' || typeof value === 'bigint') return !!value;
  if (typeof value === 'number' && !Number.isNaN(value)) return value !== 0;
  const word = typeof value === 'string' ? tidy(value) : '';
  if (/^(true|t|yes|y|on|ok|\+?1)$/.test(word)) return true;
  if (/^(false|f|no|n|off|\+?0)$/.test(word)) return false;
  throw unconvertible(value, 'a boolean', 'write true, yes, on or 1, or false, no, off or 0');
}
