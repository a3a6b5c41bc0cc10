import type { Entry, Node } from '../data/tree.js';
import type { Fields } from '../data/values.js';
import { closingQuote, type Ends, scanJson } from './json-scan.js';

// The nodes of JSON that JSON.parse has read. A merge or a review enters few containers of a large file, so the entries
// of each are found only when they are asked for.

/** Valid JSON without a repeated key, which starts at `base` in its file. */
export interface PlainJson {
  text: string;
  base: number;
  /** If not given, they are found on first use: most lines of JSON Lines are never entered. */
  ends?: Ends;
}

const BLANKS = /[ \t\r\n]*/y;
const WORD = /[\w.+-]*/y;

function after(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  pattern.test(text);
  return pattern.lastIndex;
}

function opensContainer(character: string): boolean {
  return character === '{' || character === '[';
}

function endsOf(source: PlainJson): Ends {
  if (!source.ends) {
    source.ends = new Int32Array(source.text.length);
    scanJson(source.text, source.ends);
  }
  return source.ends;
}

function endOfValue(source: PlainJson, start: number): number {
  const { text } = source;
  if (text[start] === '"') return closingQuote(text, start) + 1;
  return opensContainer(text[start]) ? endsOf(source)[start] : after(WORD, text, start);
}

function entriesOf(source: PlainJson, container: Node): Entry[] {
  const { text, base } = source;
  const holder = container.value as Fields;
  const closing = container.end - base - 1;
  const entries: Entry[] = [];
  for (let start = after(BLANKS, text, container.start - base + 1); start < closing; ) {
    const keyEnd = Array.isArray(holder) ? undefined : closingQuote(text, start) + 1;
    const key = keyEnd === undefined ? undefined : (JSON.parse(text.slice(start, keyEnd)) as string);
    const valueStart = keyEnd === undefined ? start : after(BLANKS, text, text.indexOf(':', keyEnd) + 1);
    const valueEnd = endOfValue(source, valueStart);
    const node = nodeOf(source, holder[key ?? entries.length], valueStart, valueEnd);
    const sign = after(BLANKS, text, valueEnd);
    const comma = sign < closing ? base + sign : undefined;
    entries.push({ key, node, start: base + start, keyEnd: keyEnd && base + keyEnd, comma });
    start = after(BLANKS, text, sign + 1);
  }
  return entries;
}

class LazyNode implements Node {
  /** An own property, so that a copy of a node has the entries too. All share one getter, since there may be millions. */
  static readonly #ENTRIES: PropertyDescriptor = {
    enumerable: true,
    get(this: LazyNode): Entry[] {
      this.#entries ??= entriesOf(this.#source, this);
      return this.#entries;
    },
  };

  readonly layout = 'flow';
  readonly #source: PlainJson;
  #entries: Entry[] | undefined;

  constructor(
    source: PlainJson,
    readonly value: unknown,
    readonly start: number,
    readonly end: number,
  ) {
    this.#source = source;
    Object.defineProperty(this, 'entries', LazyNode.#ENTRIES);
  }
}

function nodeOf(source: PlainJson, value: unknown, start: number, end: number): Node {
  const { text, base } = source;
  return opensContainer(text[start])
    ? new LazyNode(source, value, base + start, base + end)
    : { value, start: base + start, end: base + end };
}

/** The node of the value that JSON.parse has read from a text. */
export function withPlaces(source: PlainJson, value: unknown): Node {
  const { text } = source;
  return nodeOf(source, value, after(BLANKS, text, 0), text.trimEnd().length);
}
