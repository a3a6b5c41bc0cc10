import { defineValue } from 'deepsmith';
import { TEXT } from './values.js';

/**
 * A YAML scalar without quotes that versions 1.1 and 1.2 read differently, such as `no` or `0644`. Nothing says which
 * version will read the file, so it is always written as it was, and equals only what both versions read alike.
 */
export class Bare {
  constructor(
    readonly spelling: string,
    /** What YAML 1.2 reads. */
    readonly value: unknown,
  ) {}

  get [TEXT](): string {
    return this.spelling;
  }
}

defineValue(Bare, { name: 'yaml', encode: ({ spelling }) => spelling.replace(/^\+?(-?)0+(?=[0-7]+$)/, '$10') });

/** Stands for a value that `--redact` matches. It prints as it is, in every format. */
export const REDACTED = new Bare('[redacted]', undefined);

/** What is text in 1.2, and something else to a reader of 1.1. Where those readers disagree, the widest counts. */
const TYPED_IN_1_1 = new RegExp(
  `^(?:${[
    '[yYnN]|[Yy]es|YES|[Nn]o|NO|[Oo]n|ON|[Oo]ff|OFF|=|<<',
    '[-+]?0b[01_]+|[-+]?0x[\\da-fA-F_]+',
    '[-+]?(?:\\d[\\d_]*(?::[0-5]?\\d)*(?:\\.[\\d_]*)?|\\.[\\d_]+)(?:[eE][-+]?\\d+)?',
    '\\d{4}-\\d\\d?-\\d\\d?(?:(?:[Tt]|[ \\t]+)\\d\\d?:\\d\\d?:\\d\\d?(?:\\.\\d*)?(?:[ \\t]*(?:Z|[-+]\\d\\d?(?::\\d\\d)?))?)?',
  ].join('|')})$`,
);

/** Numbers of 1.2 that 1.1 reads as octal, or as text: its exponent needs a point before it and a sign. */
const OTHER_NUMBER_IN_1_1 = /^[-+]?0+(?:[89]|[1-9]\d+)$|^0o|^[-+]?\d+e|^[-+]?[\d.]+e\d/i;

/** True for text that needs quotes, lest a reader of YAML 1.1 take it for something else. */
export function isTypedInOldYaml(text: string): boolean {
  return TYPED_IN_1_1.test(text);
}

/** True for the spelling of a number that YAML 1.1 reads as another value. */
export function isOtherNumberInOldYaml(spelling: string): boolean {
  return OTHER_NUMBER_IN_1_1.test(spelling);
}
