import { MAX_DEPTH } from '../data/limits.js';
import { readNative } from '../data/numbers.js';
import type { Fields } from '../data/values.js';

// JSON.parse is several times as fast as a parser that knows places, but it rounds numbers and drops duplicate keys in
// silence. It serves where a scan proves that it did neither.

const QUOTE = 34;
const BACKSLASH = 92;
const COLON = 58;
const MINUS = 45;
const ZERO = 48;
const NINE = 57;
const OPEN_BRACKET = 91;
const CLOSE_BRACKET = 93;
const OPEN_BRACE = 123;
const CLOSE_BRACE = 125;

const NUMBER = /[\d.eE+-]+/y;

/** Where the string that opens at `start` ends; the end of the text if it does not. */
function closingQuote(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let backslashes = 0;
    while (text.charCodeAt(end - 1 - backslashes) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return end;
  }
  return text.length;
}

/** The number of keys in a text, or -1 if it has a number that would be rounded or is nested too deeply. */
function keysInText(text: string): number {
  let keys = 0;
  let depth = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === QUOTE) index = closingQuote(text, index);
    else if (code === COLON) keys++;
    else if (code === CLOSE_BRACE || code === CLOSE_BRACKET) depth--;
    else if (code === OPEN_BRACE || code === OPEN_BRACKET) {
      if (++depth > MAX_DEPTH) return -1;
    } else if (code === MINUS || (code >= ZERO && code <= NINE)) {
      NUMBER.lastIndex = index;
      const [spelling] = NUMBER.exec(text) as string[];
      if (typeof readNative(spelling) !== 'number') return -1;
      index += spelling.length - 1;
    }
  }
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

/** The value of plain JSON, or `undefined` for text that needs the full parser. */
export function parseNatively(text: string): unknown {
  const keys = keysInText(text);
  try {
    const value: unknown = keys < 0 ? undefined : JSON.parse(text);
    return keysInValue([value]) === keys ? value : undefined;
  } catch {
    return undefined;
  }
}
