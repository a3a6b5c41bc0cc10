/** What closes each quote and bracket. */
export const CLOSERS: Record<string, string> = { '"': '"', "'": "'", '“': '”', '‘': '’', '[': ']', '{': '}' };

/** The index of the quote that closes the one at `start`, or -1. A backslash or a doubled quote escapes. */
export function closingQuote(text: string, start: number): number {
  const closer = CLOSERS[text[start]];
  for (let index = start + 1; index < text.length; index++) {
    if (text[index] === closer && text[index + 1] !== closer) return index;
    if (text[index] === closer || text[index] === '\\') index++;
  }
  return -1;
}

/** True for a character that opens a quotation. */
export function isQuote(character: string): boolean {
  return /["'“‘]/.test(character);
}

/** An item without its quotes and escapes. Where it is `nullable`, a bare `null` is that. */
export function unquote(item: string, nullable: boolean): string | null {
  if (nullable && /^null$/i.test(item)) return null;
  if (!isQuote(item[0]) || closingQuote(item, 0) !== item.length - 1) return item;
  const closer = item.at(-1) as string;
  return item.slice(1, -1).replace(/\\(?:u[\da-fA-F]{4}|[bfnrt/\\])|\\["'”’]|""|''/g, (found) => {
    if (found[0] !== '\\') return found[0] === closer ? closer : found;
    return /["'”’]/.test(found) ? found[1] : JSON.parse(`"${found}"`);
  });
}
