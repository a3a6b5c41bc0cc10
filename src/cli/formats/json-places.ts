import type { Entry, Node } from '../data/tree.js';
import type { Fields } from '../data/values.js';
import { closingQuote, type Ends } from './json-scan.js';

// The nodes of JSON that JSON.parse has read. A merge or a review enters few containers of a large file, so the entries
// of each are found only when they are asked for.

/** Valid JSON without a repeated key, which starts at `base` in its file. */
export interface PlainJson {
  text: string;
  base: number;
  ends: Ends;
}

const BLANKS = /[ \t\r\n]*/y;
const WORD = /[\w.+-]*/y;

function after(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  pattern.test(text);
  return pattern.lastIndex;
}

function entriesAt(source: PlainJson, opening: number, holder: Fields): Entry[] {
  const { text, base, ends } = source;
  const closing = (ends.get(opening) as number) - 1;
  const entries: Entry[] = [];
  for (let start = after(BLANKS, text, opening + 1); start < closing; ) {
    const keyEnd = Array.isArray(holder) ? undefined : closingQuote(text, start) + 1;
    const key = keyEnd === undefined ? undefined : (JSON.parse(text.slice(start, keyEnd)) as string);
    const valueStart = keyEnd === undefined ? start : text.indexOf(':', keyEnd) + 1;
    const node = nodeAt(source, valueStart, holder[key ?? entries.length]);
    const sign = after(BLANKS, text, node.end - base);
    const comma = sign < closing ? base + sign : undefined;
    entries.push({ key, node, start: base + start, keyEnd: keyEnd && base + keyEnd, comma });
    start = after(BLANKS, text, sign + 1);
  }
  return entries;
}

/** The node of `value`, which is the first thing in the text from `from` on. */
export function nodeAt(source: PlainJson, from: number, value: unknown): Node {
  const { text, base, ends } = source;
  const start = after(BLANKS, text, from);
  const containerEnd = ends.get(start);
  if (containerEnd === undefined) {
    const end = text[start] === '"' ? closingQuote(text, start) + 1 : after(WORD, text, start);
    return { value, start: base + start, end: base + end };
  }
  let entries: Entry[] | undefined;
  return {
    value,
    start: base + start,
    end: base + containerEnd,
    layout: 'flow',
    // An own getter, so that a copy of the node has the entries too.
    get entries(): Entry[] {
      entries ??= entriesAt(source, start, value as Fields);
      return entries;
    },
  };
}
