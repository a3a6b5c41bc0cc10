import { clone } from 'deepsmith';
import { REDACTED } from '../data/bare.js';
import { isOpen, mapOpen } from './tags.js';

function veil(value: unknown, open: unknown): unknown {
  if (!isOpen(value)) return value;
  return mapOpen(value, (part, key) => (isOpen(open) && Object.hasOwn(open, key) ? veil(part, open[key]) : REDACTED));
}

/** A copy of a value with `REDACTED` in place of all that the patterns match. */
export function withoutSecrets(value: unknown, redact: string[] | undefined): unknown {
  if (!redact) return value;
  // A pattern that matches the root covers even a file that is one text.
  if (!isOpen(value)) return redact.some((pattern) => /^[*.]*$/.test(pattern)) ? REDACTED : value;
  return veil(value, clone(value, { ignore: redact, references: 'tree', symbols: false }));
}
