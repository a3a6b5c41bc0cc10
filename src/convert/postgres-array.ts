import { closingQuote } from './quotes.js';

/** Only these are padding. PostgreSQL writes a no-break space without quotes, as part of the item. */
function isPadding(character: string): boolean {
  return ' \t\n\r\v\f'.includes(character);
}

function withoutPadding(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && isPadding(text[start])) start++;
  while (start < end && isPadding(text[end - 1])) end--;
  return text.slice(start, end);
}

/**
 * The items of PostgreSQL's `{a,"b c"}` as they are written, with their quotes; `undefined` for other text. Only double
 * quotes and braces mean anything in it, and bounds such as `[0:1]=` may stand before it.
 */
export function postgresItems(given: string): string[] | undefined {
  const text = given.trim().replace(/^(\[-?\d+:-?\d+\])+=(?=\{)/, '');
  if (text[0] !== '{') return undefined;
  const items: string[] = [];
  let [start, depth] = [1, 0];
  let previous = '';
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"' && '{,:='.includes(previous)) index = closingQuote(text, index);
    if (index < 0) return undefined;
    if (character === '{') depth++;
    if (depth === 1 && (character === ',' || character === '}')) {
      const item = withoutPadding(text.slice(start, index));
      if (item || character === ',') items.push(item);
      start = index + 1;
    }
    if (character === '}' && --depth === 0) return index === text.length - 1 ? items : undefined;
    if (!isPadding(character)) previous = character;
  }
  return undefined;
}
