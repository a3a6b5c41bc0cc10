import { type Entry, entryFinder, type Node, type Splice } from '../data/tree.js';
import type { DataPath } from '../data/values.js';
import type { DataFile } from '../files/read.js';
import { marginAt } from './block.js';
import { startOfComments } from './comments.js';
import { clearToEndOfLine, endOfLine, indentationAt, insertion } from './lines.js';
import type { Move } from './moves.js';
import { bodyAt, type EntryText, partOf, reindent } from './parts.js';

// Gives an entry that has moved the text that it had, with the comments above, in and beside it.

/** An entry in its file. */
interface Placed {
  entry: Entry;
  part: EntryText;
  isInFlow: boolean;
  /** The stretch for a comment at the end of its last line, if it has that line's end to itself. */
  tail?: [start: number, end: number];
}

function placed({ text, format }: DataFile, entry: Entry, parent: Node): Placed {
  const isInFlow = parent.layout === 'flow' || !format.isYaml;
  const part = partOf(text, entry, isInFlow ? (indentationAt(text, entry.start) ?? '') : marginAt(text, entry.start));
  const start = entry.comma === undefined ? part.end : entry.comma + 1;
  const end = isInFlow ? clearToEndOfLine(text, start) : endOfLine(text, start);
  return { entry, part, isInFlow, tail: end === undefined ? undefined : [start, end] };
}

/** Looks up entries by their paths. */
function finder(file: DataFile): (path: DataPath) => Placed | undefined {
  const entryIn = entryFinder();
  return (path) => {
    const parent = path
      .slice(0, -1)
      .reduce<Node | undefined>((node, key) => node && entryIn(node, key)?.node, file.root);
    const entry = parent && entryIn(parent, path[path.length - 1]);
    return entry && placed(file, entry, parent);
  };
}

/** What follows the colon or dash of `now`, for a value that was a block. */
function blockText(old: EntryText, now: EntryText): string {
  const lineEnd = endOfLine(old.text, old.start);
  const start = lineEnd < old.node.start ? lineEnd : old.start;
  const inner = now.node.layout === 'block' ? marginAt(now.text, now.node.start) : `${now.margin}  `;
  const textLines = reindent(old.text.slice(start, old.end), marginAt(old.text, old.node.start), inner).trimStart();
  const head = old.text.slice(old.start, start);
  const needsOwnLines = head.trim() || now.key !== undefined || now.label === '---';
  if (needsOwnLines) return `${head}\n${inner}${textLines}`;
  return now.label ? inner.slice(now.margin.length + 1) + textLines : textLines;
}

function valueSplices(old: Placed, now: Placed): Splice[] {
  const { part, entry } = now;
  const remark = old.tail ? old.part.text.slice(...old.tail) : '';
  if (now.isInFlow) {
    const fits = old.isInFlow || old.part.node.layout === 'flow';
    const body = fits ? [{ start: part.start, end: part.end, text: bodyAt(old.part, part.margin) }] : [];
    return now.tail && remark.trim() ? [...body, { start: now.tail[0], end: now.tail[1], text: remark }] : body;
  }
  const properties = old.part.lead.replace(/^\s*:/, '').trimStart();
  const inline = `${reindent(properties, old.part.margin, part.margin)}${bodyAt(old.part, part.margin)}`;
  const value =
    old.part.node.layout === 'block' ? blockText(old.part, part) : (part.label && inline && ' ') + inline + remark;
  return [{ start: entry.head ?? entry.start + part.label.length, end: endOfLine(part.text, part.end), text: value }];
}

/** The splices that give the moved entries of `edited` the text that they had in `original`. */
export function transplants(original: DataFile, edited: DataFile, moves: Move[]): Splice[] {
  const find = finder(edited);
  const splices = moves.flatMap(({ entry, ancestors, to }) => {
    const parent = ancestors[ancestors.length - 1];
    const [old, now] = [placed(original, entry, parent), find(to)];
    if (!now) return [];
    const above = original.text.slice(startOfComments(original.text, entry, parent), entry.start);
    return [insertion(now.entry.start, reindent(above, old.part.margin, now.part.margin)), ...valueSplices(old, now)];
  });
  return splices.map((splice) => ({ ...splice, text: splice.text.replace(/\r\n?/g, '\n') }));
}
