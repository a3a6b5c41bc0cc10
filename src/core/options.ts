import { refusal } from './errors.js';
import { type Dictionary, isFunction, isObject } from './objects.js';
import { describe, quote } from './text.js';

/** Returns what an option should have been, or nothing when `value` will do. */
export type Check = (value: unknown) => string | false;

/** The options that a function takes. */
export type OptionChecks = Record<string, Check>;

/** The number of insertions, deletions, substitutions and swaps between two words. */
export function editDistance(from: string, to: string): number {
  const rows: number[][] = [];
  for (let i = 0; i <= from.length; i++) {
    rows[i] = [i];
    for (let j = 1; j <= to.length; j++) {
      const swapped = i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      const diagonal = i && (swapped ? rows[i - 2][j - 2] : rows[i - 1][j - 1]) + Number(from[i - 1] !== to[j - 1]);
      rows[i][j] = i ? Math.min(rows[i - 1][j] + 1, rows[i][j - 1] + 1, diagonal) : j;
    }
  }
  return rows[from.length][to.length];
}

/** The valid word that `word` is probably a slip for, if one is near. */
export function nearest(word: string, valid: readonly string[]): string | undefined {
  const typed = word.slice(0, 40).toLowerCase();
  let best: string | undefined;
  let least = Math.max(2, Math.floor(typed.length / 3) + 1);
  for (const other of valid) {
    const distance = editDistance(typed, other.toLowerCase());
    if (distance < least && distance < typed.length) [best, least] = [other, distance];
  }
  return best;
}

/** What to write in place of a word that people expect to work. */
export type Advice = Record<string, string>;

/** Refuses an unknown word. It names what does that job, or the word that is near, or else all the valid ones. */
export function unknownWord(what: string, word: string, valid: readonly string[], advice: Advice = {}): never {
  const near = nearest(word, valid);
  const hint = near ? `did you mean "${near}"?` : `use one of ${valid.join(', ')}`;
  throw refusal('OPTIONS', `unknown ${what} ${quote(word)}; ${Object.hasOwn(advice, word) ? advice[word] : hint}`);
}

/** Refuses unknown options and wrong values. An option that is `undefined` is not given. */
export function checkOptions(options: unknown, checks: OptionChecks, advice?: Advice): void {
  if (!isObject(options) || Array.isArray(options)) {
    throw refusal('OPTIONS', `found ${describe(options)}, wanted an object of options`);
  }
  for (const name of Object.keys(options)) {
    const value = options[name];
    if (!Object.hasOwn(checks, name)) unknownWord('option', name, Object.keys(checks), advice);
    const wanted = value !== undefined && checks[name](value);
    if (wanted) throw refusal('OPTIONS', `option ${name} is ${describe(value)}, wanted ${wanted}`);
  }
}

/** Takes every value. */
export const anything: Check = () => false;

/** Takes `true` or `false`. */
export const aBoolean: Check = (value) => typeof value !== 'boolean' && 'true or false';

/** Takes text. */
export const aString: Check = (value) => typeof value !== 'string' && 'a string';

/** Takes a function. */
export const aFunction: Check = (value) => !isFunction(value) && 'a function';

/** Takes a number that is not negative. */
export const anAmount: Check = (value) => !(typeof value === 'number' && value >= 0) && 'a number from 0 up';

/** Takes an object that is no array. */
export const anObject: Check = (value) => (!isObject(value) || Array.isArray(value)) && 'an object';

/** Takes a property name or a function. */
export const aKey: Check = (value) => aString(value) && aFunction(value) && 'a property name or a function';

/** Takes one string or a list of them. */
export const someStrings: Check = (value) => [value].flat().some(aString) && 'a string or an array of strings';

/** Takes one of `words`. */
export function oneOf(...words: string[]): Check {
  return (value) => {
    if (words.includes(value as string)) return false;
    const near = typeof value === 'string' && nearest(value, words);
    return `one of ${words.join(', ')}${near ? `; did you mean "${near}"?` : ''}`;
  };
}

/** Takes a list of extensions, each with `match` and `method`. */
export function extensions(method: string): Check {
  const isExtension = (item: Dictionary): boolean => isFunction(item?.match) && isFunction(item[method]);
  return (value) => !(Array.isArray(value) && value.every(isExtension)) && `an array of { match, ${method} }`;
}
