import { TextFault } from '../trouble.js';

/** The largest file that is read, in bytes. */
export const MAX_BYTES = 64_000_000;

/** The deepest nesting of a file. */
export const MAX_DEPTH = 300;

/** The most values of a JSON file that is edited. */
export const MAX_JSON_VALUES = 5_000_000;

/** The most characters of a YAML file. */
export const MAX_YAML_LENGTH = 24_000_000;

/** The most words, signs and spaces of a YAML file. Its parser needs some hundreds of bytes for each. */
export const MAX_YAML_TOKENS = 12_000_000;

/** How much YAML's aliases may repeat: a value counts as one, and so does each 20 characters of text. */
export const MAX_ALIASED = 1_000_000;

/** The most paths at which aliases may repeat a secret. Each takes a pattern, which is tried on every key. */
export const MAX_SECRET_ALIASES = 1000;

/** The fault of nesting past the limit. */
export function tooDeep(offset: number): TextFault {
  return new TextFault(`nested deeper than ${MAX_DEPTH} levels`, offset);
}

/** The fault of a JSON file that has more values than the limit. */
export function tooManyValues(offset: number): TextFault {
  return new TextFault(`the file has over ${MAX_JSON_VALUES} values; split it`, offset);
}
