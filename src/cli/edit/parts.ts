import type { Entry, Node } from '../data/tree.js';
import { isSameData } from '../data/values.js';
import { endOfLine } from './lines.js';

/** An entry, or a whole file, as the pieces of text that can change apart: label, lead, body and what follows. */
export interface EntryText {
  /** The text of its file. */
  text: string;
  node: Node;
  key?: string;
  isFile?: boolean;
  /** The indentation that its later lines are set from. */
  margin: string;
  /** Its key, its dash or its `---`. */
  label: string;
  /** What stands between the label and the body: a colon, an anchor, a tag. */
  lead: string;
  /** Where its body is. That of a block starts behind the colon, and includes the comments that are set under it. */
  start: number;
  end: number;
  /** A comment before its comma. */
  beforeComma: string;
  /** The rest of its last line. */
  tail: string;
  /** What stands before it, if that is not the usual for its container. */
  space?: string;
}

const COMMENT_LINE = /(?:[ \t]*(?:\r\n|\r|\n))+([ \t]*)#[^\r\n]*/y;

function endOfBlock(text: string, { entries = [] }: Node, margin: string): number {
  const last = entries[entries.length - 1];
  const lastEnd = last.node.layout === 'block' ? endOfBlock(text, last.node, margin) : bodyOf(text, last)[1];
  let end = endOfLine(text, lastEnd);
  COMMENT_LINE.lastIndex = end;
  while ((COMMENT_LINE.exec(text)?.[1].length ?? 0) > margin.length) end = COMMENT_LINE.lastIndex;
  return end;
}

function endOfLabel(text: string, { start, keyEnd, head }: Entry): number {
  const isMarked = /^---(\s|$)/.test(text.slice(start, start + 4));
  return keyEnd ?? head ?? (isMarked ? start + 3 : start);
}

/** The parser may place an empty value behind comments that are not its own. */
function bodyOf(text: string, entry: Entry): [start: number, end: number] {
  const { node, head = endOfLabel(text, entry) } = entry;
  return node.end > node.start ? [node.start, node.end] : [head, head];
}

/** An entry as a part, without what its container has around it. */
export function partOf(text: string, entry: Entry, margin: string): EntryText {
  const { node, key } = entry;
  const labelEnd = endOfLabel(text, entry);
  const [start, end] =
    node.layout === 'block' ? [entry.head ?? labelEnd, endOfBlock(text, node, margin)] : bodyOf(text, entry);
  const [label, lead] = [text.slice(entry.start, labelEnd), text.slice(labelEnd, start)];
  return { text, node, key, margin, label, lead, start, end, beforeComma: '', tail: '' };
}

/** A whole file as a part. */
export function partOfFile(text: string, node: Node): EntryText {
  const fillsFile = node.layout === 'block' || node.layout === 'stream';
  const [start, end] = fillsFile ? [0, text.length] : [node.start, node.end];
  const [lead, tail] = [text.slice(0, start), text.slice(end)];
  return { text, node, isFile: true, margin: '', label: '', lead, start, end, beforeComma: '', tail };
}

/** Text whose later lines are set from another margin. A line that stands left of the old margin stays. */
export function reindent(text: string, from: string, to: string): string {
  return from === to ? text : text.replace(new RegExp(`(?<=[\r\n])${from}(?![\r\n])`, 'g'), to);
}

/** The body of a part, set from `margin`. */
export function bodyAt(part: EntryText, margin: string): string {
  return reindent(part.text.slice(part.start, part.end), part.margin, margin);
}

/** What is left of text without the spaces, quotes and commas that a formatter may change. */
export function essenceOf(text: string): string {
  return text.replace(/[\s"',]+/g, '');
}

/** True when two versions of a value differ in their layout at most. */
export function saysTheSame(a: EntryText, b: EntryText): boolean {
  const [first, second] = [a, b].map((part) => essenceOf(part.lead + bodyAt(part, part.margin) + part.tail));
  return first === second && isSameData(a.node.value, b.node.value);
}
