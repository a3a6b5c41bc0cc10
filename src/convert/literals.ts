import { unconvertible } from './parsing.js';
import { postgresItems } from './postgres-array.js';
import { CLOSERS, closingQuote, isQuote, unquote } from './quotes.js';

/** Splits at the commas outside quotes and brackets. A quote only opens where an item or a value starts. */
function splitItems(text: string, original: string): string[] {
  const parts: string[] = [];
  const open: string[] = [];
  let start = 0;
  let previous = ',';
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    let balanced = true;
    if (isQuote(character) && ',:=[{'.includes(previous)) {
      index = closingQuote(text, index);
      balanced = index >= 0;
    } else if (character === '[' || character === '{') open.push(CLOSERS[character]);
    else if (character === ']' || character === '}') balanced = open.pop() === character;
    else if (character === ',' && !open.length) {
      parts.push(text.slice(start, index).trim());
      start = index + 1;
    }
    if (!balanced) {
      open.push(character);
      break;
    }
    if (character.trim()) previous = character;
  }
  if (open.length)
    throw unconvertible(original, 'a list', 'close its brackets and quotes, or quote the item that has them');
  const last = text.slice(start).trim();
  return last ? [...parts, last] : parts;
}

/** The items of text, and whether brackets stood around them. Braces count too. */
function itemsOf(text: string): [string[], boolean] {
  const parts = splitItems(text, text);
  const wrapped = parts.length === 1 && /^(\[.*\]|\{.*\})$/s.test(parts[0]);
  return [wrapped ? splitItems(parts[0].slice(1, -1), text) : parts, wrapped];
}

/** Reads `[a, b]`, `{a,b}` or `a,b`. The items stay text, nested lists too, for their own type to read. */
export function parseList(text: string): (string | null)[] {
  const inBraces = postgresItems(text);
  if (inBraces) return inBraces.map((item) => (isQuote(item[0]) && item[0] !== '"' ? item : unquote(item, true)));
  const [items, wrapped] = itemsOf(text);
  return items.map((item) => unquote(item, wrapped));
}

/** Reads `{a: 1, b: 2}` or `a=1,b=2`. The values stay text. */
export function parsePairs(text: string): Record<string, string | null> {
  const [items, wrapped] = itemsOf(text);
  const pairs = items.map((item) => {
    const keyEnd = isQuote(item[0]) ? closingQuote(item, 0) : 0;
    const colon = item.slice(keyEnd).search(/[:=]/) + keyEnd;
    if (colon <= keyEnd) throw unconvertible(text, 'pairs', 'write them like {a: 1, b: 2}');
    return [unquote(item.slice(0, colon).trim(), false), unquote(item.slice(colon + 1).trim(), wrapped)];
  });
  return Object.fromEntries(pairs);
}

/** The object or array that text holds as JSON, if it does. An integer that a float would change stays text. */
export function parseJson(text: string): object | undefined {
  if (!/^\s*[[{]/.test(text)) return undefined;
  try {
    const value: unknown = JSON.parse(text.trim());
    if (!/\d{16}/.test(text)) return value as object;
    const keepDigits = (token: string): string =>
      /^-?\d+$/.test(token) && !Number.isSafeInteger(+token) ? `"${token}"` : token;
    return JSON.parse(text.trim().replace(/"(?:[^"\\]|\\.)*"|[-\d][\d.eE+-]*/g, keepDigits));
  } catch {
    return undefined;
  }
}
