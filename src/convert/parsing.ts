import { type DeepError, refusal } from '../core/errors.js';
import { describe } from '../core/text.js';

/** The options that say how text and numbers become other types, and objects become text. */
export interface ConversionOptions {
  /** The unit of a number that stands for a time. Default `'ms'`. */
  epoch?: 'ms' | 's';
  /** How to read `03/04/2024`. Without it, such a date is refused. */
  dateOrder?: 'mdy' | 'dmy';
  /** Turns a structure into text. Default: JSON, indented by two. */
  stringify?(value: unknown): string;
}

/** The refusal of a value that has no single right meaning. */
export function unconvertible(value: unknown, wanted: string, remedy = 'correct it or add a converter'): DeepError {
  return refusal('CONVERT', `found ${describe(value)}, wanted ${wanted}; ${remedy}`);
}

/** Text as it was meant: no space around it, one kind of space and of minus in it, and lower case. */
export function tidy(text: string): string {
  return text
    .replace(/[\u200b\u200e\u200f]/g, '')
    .trim()
    .replace(/\s+/g, ' ')
    .replaceAll('\u2212', '-')
    .toLowerCase();
}
