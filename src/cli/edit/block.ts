import type { Entry, Node, Splice } from '../data/tree.js';
import type { Gap } from './gaps.js';
import {
  afterBlanks,
  beforeBlanks,
  deletion,
  endOfLine,
  endOfPreviousLine,
  indentationAt,
  insertion,
  startOfLine,
  startOfNextLine,
} from './lines.js';

// Adds and removes entries that each end their line: YAML's blocks and documents, and JSON Lines.

/** The spaces that put text in the column of `offset`. */
export function marginAt(text: string, offset: number): string {
  return ' '.repeat(offset - startOfLine(text, offset));
}

/** Takes out the first entries. One may share its line with a dash, and then what follows moves up to it. */
function leadingRemovals(text: string, removed: Entry[]): Splice[] {
  let done = -1;
  return removed.map(({ start, node }) => {
    const nextLine = startOfNextLine(text, node.end);
    const sharesLine = start === done || indentationAt(text, start) === undefined;
    done = sharesLine ? afterBlanks(text, nextLine) : -1;
    return sharesLine ? deletion(start, done) : deletion(beforeBlanks(text, start), nextLine);
  });
}

/** The edits for one gap of a container that has entries. */
export function editBlockGap(text: string, container: Node, { previous, next, removed, inserted }: Gap): Splice[] {
  const margin = container.layout === 'stream' ? '' : marginAt(text, container.entries?.[0].start as number);
  if (!previous) {
    const added = inserted.map((entry) => `${entry}\n${margin}`).join('');
    return [...leadingRemovals(text, removed), ...(next ? [insertion(next.start, added)] : [])];
  }
  return [
    insertion(endOfLine(text, previous.node.end), inserted.map((entry) => `\n${margin}${entry}`).join('')),
    ...removed.map(({ start, node }) => deletion(endOfPreviousLine(text, start), endOfLine(text, node.end))),
  ];
}
