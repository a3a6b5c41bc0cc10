import type { Splice } from '../data/tree.js';

function isBreak(character: string | undefined): boolean {
  return character === '\n' || character === '\r';
}

function isBlank(character: string | undefined): boolean {
  return character === ' ' || character === '\t';
}

/** The line end that a text uses first. */
export function lineEndOf(text: string): string {
  return /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';
}

/** The lines of a text, each with its end. */
export function linesOf(text: string): string[] {
  return text.match(/[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+/g) ?? [];
}

/** The offset after the spaces that start at `offset`. */
export function afterBlanks(text: string, offset: number): number {
  let end = offset;
  while (isBlank(text[end])) end++;
  return end;
}

/** The offset before the spaces that end at `offset`. */
export function beforeBlanks(text: string, offset: number): number {
  let start = offset;
  while (isBlank(text[start - 1])) start--;
  return start;
}

/** The spaces before `offset`, if nothing else stands before it on its line. */
export function indentationAt(text: string, offset: number): string | undefined {
  const start = beforeBlanks(text, offset);
  return start === 0 || isBreak(text[start - 1]) ? text.slice(start, offset) : undefined;
}

/** Where the line that holds `offset` starts. */
export function startOfLine(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && !isBreak(text[start - 1])) start--;
  return start;
}

/** Where the line that holds `offset` ends, before its line end. */
export function endOfLine(text: string, offset: number): number {
  let end = offset;
  while (end < text.length && !isBreak(text[end])) end++;
  return end;
}

/** Where the line after that of `offset` starts. */
export function startOfNextLine(text: string, offset: number): number {
  const end = endOfLine(text, offset);
  return Math.min(text.length, end + (text.startsWith('\r\n', end) ? 2 : 1));
}

/** The offset of the line end before the line that `offset` is first on. */
export function endOfPreviousLine(text: string, offset: number): number {
  const start = beforeBlanks(text, offset);
  return Math.max(0, start - (text[start - 2] === '\r' && text[start - 1] === '\n' ? 2 : 1));
}

/** The end of the line, if only spaces and comments stand between `offset` and there. */
export function clearToEndOfLine(text: string, offset: number): number | undefined {
  const rest = /(?:[ \t]|\/\*(?:(?!\*\/).)*\*\/)*(?:(?:\/\/|#).*)?(?=[\r\n]|$)/y;
  rest.lastIndex = offset;
  return rest.test(text) ? rest.lastIndex : undefined;
}

/** A splice that adds text. */
export function insertion(offset: number, text: string): Splice {
  return { start: offset, end: offset, text };
}

/** A splice that takes text out. */
export function deletion(start: number, end: number): Splice {
  return { start, end, text: '' };
}

/** The text after its splices, whose own line feeds become the file's line end. Those at one place keep their order. */
export function applySplices(text: string, splices: Splice[]): string {
  const lineEnd = lineEndOf(text);
  const pieces: string[] = [];
  let done = 0;
  for (const { start, end, text: written } of splices.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    pieces.push(text.slice(done, start), written.replaceAll('\n', lineEnd));
    done = Math.max(done, end);
  }
  return pieces.join('') + text.slice(done);
}
