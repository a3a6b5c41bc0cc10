import { MAX_DEPTH } from '../data/limits.js';
import { JSON_NUMBER } from '../data/numbers.js';

// One pass over JSON text, for what JSON.parse forgets. The text may be invalid: JSON.parse judges that afterwards.

const SPACE = 32;
const QUOTE = 34;
const BACKSLASH = 92;
const COLON = 58;
const COMMA = 44;
const MINUS = 45;
const SLASH = 47;
const ZERO = 48;
const NINE = 57;
const OPEN_BRACKET = 91;
const CLOSE_BRACKET = 93;
const OPEN_BRACE = 123;
const CLOSE_BRACE = 125;

const NUMBER = /[\d.eE+-]+/y;

/** Most numbers are such, and JavaScript spells them all alike. */
const SHORT_INTEGER = /(?:0|[1-9]\d{0,14})(?![\d.eE+-])/y;

/** At the index where an object or list starts, the index where it ends. A Map is slow with millions of them. */
export type Ends = Int32Array;

/** What a text has. */
export interface Scan {
  keys: number;
  values: number;
  /** The text, in which each number that JavaScript would spell otherwise is a piece of its own, marked and in quotes. */
  pieces: string[];
}

/** Where the string that opens at `start` ends; the end of the text if it does not. */
export function closingQuote(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let backslashes = 0;
    while (text.charCodeAt(end - 1 - backslashes) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return end;
  }
  return text.length;
}

function closesNothing(text: string, bracket: number): boolean {
  let index = bracket - 1;
  while (text.charCodeAt(index) <= SPACE) index--;
  const before = text.charCodeAt(index);
  return before === OPEN_BRACE || before === OPEN_BRACKET;
}

/** Scans a text, and fills `ends` if that is given. It is `undefined` for one that has a comment or is nested too deeply. */
export function scanJson(text: string, ends?: Ends): Scan | undefined {
  const pieces: string[] = [];
  const starts: number[] = [];
  let done = 0;
  let keys = 0;
  let values = 1;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code <= SPACE) continue;
    if (code === QUOTE) index = closingQuote(text, index);
    else if (code === SLASH) return undefined;
    else if (code === COLON) keys++;
    else if (code === COMMA) values++;
    else if (code === CLOSE_BRACE || code === CLOSE_BRACKET) {
      const start = starts.pop() as number;
      if (ends) ends[start] = index + 1;
      if (!closesNothing(text, index)) values++;
    } else if (code === OPEN_BRACE || code === OPEN_BRACKET) {
      if (starts.push(index) > MAX_DEPTH) return undefined;
    } else if (code === MINUS || (code >= ZERO && code <= NINE)) {
      SHORT_INTEGER.lastIndex = NUMBER.lastIndex = index;
      if (SHORT_INTEGER.test(text)) {
        index = SHORT_INTEGER.lastIndex - 1;
        continue;
      }
      const [spelling] = NUMBER.exec(text) as string[];
      if (`${Number(spelling)}` !== spelling) {
        if (!JSON_NUMBER.test(spelling)) return undefined;
        pieces.push(text.slice(done, index), `"\\u0000${spelling}"`);
        done = index + spelling.length;
      }
      index += spelling.length - 1;
    }
  }
  pieces.push(text.slice(done));
  return { keys, values, pieces };
}
