import type { Entry, Node, Splice } from '../data/tree.js';
import type { Gap } from './gaps.js';
import {
  afterBlanks,
  beforeBlanks,
  clearToEndOfLine,
  deletion,
  endOfPreviousLine,
  indentationAt,
  insertion,
} from './lines.js';

// Adds and removes the entries of a container in brackets, with their commas: all of JSON's, and some of YAML's.

function endWithComma({ node, comma }: Entry): number {
  return comma === undefined ? node.end : comma + 1;
}

/** What stands between a comma and the next entry. */
function separatorOf(text: string, { entries = [] }: Node, beside: Entry): string {
  const indentation = indentationAt(text, beside.start) ?? indentationAt(text, entries[0].start);
  const [first, second] = entries;
  const isOneToALine = !second || indentationAt(text, beside.start) !== undefined;
  if (indentation !== undefined && isOneToALine) return `\n${indentation}`;
  if (second) return text.slice(beforeBlanks(text, second.start), second.start).slice(0, 1);
  const isCompact =
    first.keyEnd === undefined ? /^[^\n ]*":\S/.test(text.slice(0, 200)) : first.node.start === first.keyEnd + 1;
  return isCompact ? '' : ' ';
}

function removal(text: string, entry: Entry, isAtEnd: boolean): Splice {
  const end = endWithComma(entry);
  const lineEnd = indentationAt(text, entry.start) === undefined ? undefined : clearToEndOfLine(text, end);
  if (lineEnd !== undefined) return deletion(endOfPreviousLine(text, entry.start), lineEnd);
  return isAtEnd ? deletion(beforeBlanks(text, entry.start), end) : deletion(entry.start, afterBlanks(text, end));
}

function insertions(text: string, container: Node, { previous, next, inserted }: Gap): Splice[] {
  const separator = separatorOf(text, container, (previous ?? next) as Entry);
  if (!previous) return [insertion((next as Entry).start, inserted.map((entry) => `${entry},${separator}`).join(''))];
  const endsInComma = !!next || container.entries?.at(-1)?.comma !== undefined;
  const splices: Splice[] = [];
  if (previous.comma === undefined) splices.push(insertion(previous.node.end, ','));
  else if (!inserted.length && !endsInComma) splices.push(deletion(previous.comma, previous.comma + 1));
  if (!inserted.length) return splices;
  // A comment at the end of the line stays with the entry that it is about.
  const end = endWithComma(previous);
  const place = separator[0] === '\n' ? (clearToEndOfLine(text, end) ?? end) : end;
  return [
    ...splices,
    insertion(place, inserted.map((entry) => separator + entry).join(',') + (endsInComma ? ',' : '')),
  ];
}

/** The edits for one gap of a container that has entries. */
export function editFlowGap(text: string, container: Node, gap: Gap): Splice[] {
  const removals = gap.removed.map((entry) => removal(text, entry, !gap.next));
  return gap.previous || gap.inserted.length ? [...insertions(text, container, gap), ...removals] : removals;
}

/** True when a comment stands between the brackets, and outside the entries. */
export function holdsComments(text: string, { start, end, entries = [] }: Node): boolean {
  const starts = [start + 1, ...entries.map(({ node }) => node.end)];
  return starts.some((from, index) => /[^\s,]/.test(text.slice(from, entries[index]?.start ?? end - 1)));
}

/** The edit that puts entries into a container that holds only comments. */
export function fillAroundComments(text: string, { start, end }: Node, inserted: string[], indent: string): Splice {
  const closing = indentationAt(text, end - 1);
  if (closing === undefined) return insertion(start + 1, inserted.join(', '));
  return insertion(
    endOfPreviousLine(text, end - 1),
    inserted.map((entry) => `\n${closing}${indent}${entry}`).join(','),
  );
}
