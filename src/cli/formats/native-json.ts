import { MAX_DEPTH } from '../data/limits.js';
import { JSON_NUMBER, type NumberReader } from '../data/numbers.js';
import { type Fields, setField } from '../data/values.js';

// JSON.parse is several times as fast as a parser that knows places, but it forgets how numbers are spelt and drops
// duplicate keys in silence. So a scan puts such numbers in quotes first, and counts the keys.

const SPACE = 32;
const QUOTE = 34;
const BACKSLASH = 92;
const COLON = 58;
const MINUS = 45;
const SLASH = 47;
const ZERO = 48;
const NINE = 57;
const OPEN_BRACKET = 91;
const CLOSE_BRACKET = 93;
const OPEN_BRACE = 123;
const CLOSE_BRACE = 125;

/** What a number in quotes starts with. */
const MARK = '\0';

const NUMBER = /[\d.eE+-]+/y;

/** Most numbers are such, and JavaScript spells them all alike. */
const SHORT_INTEGER = /(?:0|[1-9]\d{0,14})(?![\d.eE+-])/y;

/** Where the string that opens at `start` ends; the end of the text if it does not. */
function closingQuote(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let backslashes = 0;
    while (text.charCodeAt(end - 1 - backslashes) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return end;
  }
  return text.length;
}

/**
 * The number of keys in a text, or -1 if it has a comment or is nested too deeply. `pieces` gets the text with marks on the
 * numbers that JavaScript would spell otherwise.
 */
function keysInText(text: string, pieces: string[]): number {
  let done = 0;
  let keys = 0;
  let depth = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code <= SPACE) continue;
    if (code === QUOTE) index = closingQuote(text, index);
    else if (code === SLASH) return -1;
    else if (code === COLON) keys++;
    else if (code === CLOSE_BRACE || code === CLOSE_BRACKET) depth--;
    else if (code === OPEN_BRACE || code === OPEN_BRACKET) {
      if (++depth > MAX_DEPTH) return -1;
    } else if (code === MINUS || (code >= ZERO && code <= NINE)) {
      SHORT_INTEGER.lastIndex = NUMBER.lastIndex = index;
      if (SHORT_INTEGER.test(text)) {
        index = SHORT_INTEGER.lastIndex - 1;
        continue;
      }
      const [spelling] = NUMBER.exec(text) as string[];
      if (`${Number(spelling)}` !== spelling) {
        if (!JSON_NUMBER.test(spelling)) return -1;
        pieces.push(text.slice(done, index), `"\\u0000${spelling}"`);
        done = index + spelling.length;
      }
      index += spelling.length - 1;
    }
  }
  pieces.push(text.slice(done));
  return keys;
}

function keysInValue(value: object): number {
  let keys = 0;
  if (Array.isArray(value)) {
    for (const item of value) if (typeof item === 'object' && item !== null) keys += keysInValue(item);
    return keys;
  }
  for (const key in value) {
    const part = (value as Fields)[key];
    keys += typeof part === 'object' && part !== null ? keysInValue(part) + 1 : 1;
  }
  return keys;
}

/** Turns the marked texts back into numbers, and tells how many there were. */
function unmark(holder: Fields, read: NumberReader): number {
  let count = 0;
  for (const key of Array.isArray(holder) ? holder.keys() : Object.keys(holder)) {
    const part = holder[key];
    if (typeof part === 'object' && part !== null) count += unmark(part as Fields, read);
    if (typeof part !== 'string' || part[0] !== MARK) continue;
    setField(holder, key as string, read(part.slice(1)));
    count++;
  }
  return count;
}

/**
 * The value of plain JSON, or `undefined` for text that needs the full parser. `read` is asked only for the numbers that
 * JavaScript would spell otherwise.
 */
export function parseNatively(text: string, read: NumberReader): unknown {
  const pieces: string[] = [];
  const keys = keysInText(text, pieces);
  const marks = pieces.length >> 1;
  if (keys < 0 || (marks && text.includes('"\\u0000'))) return undefined;
  try {
    const top = [JSON.parse(pieces.join(''))];
    // A marked number may have been read as a key, which JSON forbids.
    const isFaithful = keysInValue(top) === keys && (!marks || unmark(top as unknown as Fields, read) === marks);
    return isFaithful ? top[0] : undefined;
  } catch {
    return undefined;
  }
}
