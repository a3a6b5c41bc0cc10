import { type Entry, entryFinder, type Node } from '../data/tree.js';
import { type DataPath, Tagged } from '../data/values.js';
import { marginAt } from '../edit/block.js';
import { afterBlanks, startOfLine } from '../edit/lines.js';
import { reindent } from '../edit/parts.js';
import type { DataFile } from '../files/read.js';

/** Where a value stands in its file. */
export interface SourceLocation {
  line: number;
  /** Its text, from the left edge. A value that is reached through an alias has none of its own. */
  text(): string | undefined;
}

function textOf(text: string, node: Node, entry: Entry | undefined): string | undefined {
  if (node.source || node.start === node.end) return undefined;
  const tag = node.value instanceof Tagged ? node.value.tag + (node.layout === 'block' ? '\n' : ' ') : '';
  const body = text.slice(node.start, node.end);
  if (!/[\r\n]/.test(body)) return tag + body;
  const line = startOfLine(text, node.start);
  const isUnderEntry = entry?.head !== undefined && !node.layout;
  const margin =
    node.layout === 'block' || isUnderEntry
      ? marginAt(text, isUnderEntry ? entry.start : node.start)
      : text.slice(line, afterBlanks(text, line));
  return tag + reindent(body, margin, '');
}

/** Finds values by their paths. The lines of the file, and the keys of each object, are listed once. */
export function locationFinder({ text, root }: DataFile): (path: DataPath) => SourceLocation {
  let starts: number[] | undefined;
  const lineAt = (offset: number): number => {
    starts ??= Array.from(text.matchAll(/\r\n|\r|\n/g), ({ index }) => index);
    let [low, high] = [0, starts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (starts[middle] < offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  };
  const entryIn = entryFinder();
  return (path) => {
    let [node, entry]: [Node, Entry?] = [root];
    let line = root.start;
    for (const key of path) {
      const isDocument = node.layout === 'stream';
      entry = entryIn(node, key);
      if (!entry) return { line: lineAt(line), text: () => undefined };
      node = entry.node;
      line = isDocument ? node.start : entry.start;
    }
    return { line: lineAt(line), text: () => textOf(text, node, entry) };
  };
}
