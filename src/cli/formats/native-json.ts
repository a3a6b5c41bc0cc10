import { type NumberReader, readSpelt } from '../data/numbers.js';
import { type Fields, setField } from '../data/values.js';
import type { Scan } from './json-scan.js';

// JSON.parse is several times as fast as a parser that knows places, but it forgets how numbers are spelt and drops
// duplicate keys in silence. So a scan has put such numbers in quotes first, and counted the keys.

/** What a number in quotes starts with. */
const MARK = '\0';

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

/** Turns the marked texts back into numbers, and tells how many there were. `readSpelt` gets the other numbers too. */
function unmark(holder: Fields, read: NumberReader): number {
  let count = 0;
  for (const key of Array.isArray(holder) ? holder.keys() : Object.keys(holder)) {
    const part = holder[key];
    if (typeof part === 'object' && part !== null) count += unmark(part as Fields, read);
    if (typeof part === 'number' && read === readSpelt) setField(holder, key as string, read(`${part}`));
    if (typeof part !== 'string' || part[0] !== MARK) continue;
    setField(holder, key as string, read(part.slice(1)));
    count++;
  }
  return count;
}

/** The value of plain JSON, or `undefined` for text that needs the full parser. */
export function parseNatively(text: string, { keys, pieces }: Scan, read: NumberReader): unknown {
  const marks = pieces.length >> 1;
  const hasNumbersToRead = marks > 0 || read === readSpelt;
  // A text of the file would pass for a marked number.
  if (hasNumbersToRead && text.includes('"\\u0000')) return undefined;
  try {
    const top = [JSON.parse(pieces.join(''))];
    if (keysInValue(top) !== keys) return undefined;
    // A marked number may have been read as a key, which JSON forbids.
    return hasNumbersToRead && unmark(top as unknown as Fields, read) !== marks ? undefined : top[0];
  } catch {
    return undefined;
  }
}
