import type { Entry, Node } from '../data/tree.js';
import { endOfPreviousLine, indentationAt, startOfLine } from './lines.js';

function startAbove(text: string, offset: number): number {
  const margin = indentationAt(text, offset);
  let start = offset;
  while (margin !== undefined && start > margin.length) {
    const end = endOfPreviousLine(text, start);
    const closesComment = text.startsWith('*/', end - 2) && text.lastIndexOf('/*', end) >= 0;
    const line = startOfLine(text, closesComment ? text.lastIndexOf('/*', end) : end);
    const isComment = text.startsWith(margin, line) && /^(#|\/[/*])/.test(text.slice(line + margin.length, end));
    if (!isComment) break;
    start = line + margin.length;
  }
  return start;
}

/**
 * Where the comments start that stand right above an entry, in its column. Those at the top of a file are about the
 * file, unless other entries have such comments too.
 */
export function startOfComments(text: string, entry: Entry, { entries = [] }: Node): number {
  const start = startAbove(text, entry.start);
  const isHeading =
    start === 0 && !entries.some((other) => other !== entry && startAbove(text, other.start) < other.start);
  return isHeading ? entry.start : start;
}
