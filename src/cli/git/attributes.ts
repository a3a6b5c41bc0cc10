import { lineEndOf, linesOf } from '../edit/lines.js';
import { EXTENSIONS } from '../formats/choose.js';

/** UTF-8's byte-order mark, read as Latin-1. Git skips it only at the very start. */
const MARK = '\xef\xbb\xbf';

/** The lines of `.gitattributes` that name the drivers. */
export function driverLines(withDiff: boolean): string[] {
  const attributes = withDiff ? 'merge=deepsmith diff=deepsmith' : 'merge=deepsmith';
  return Object.values(EXTENSIONS).flatMap((extensions) => extensions.map((each) => `*.${each} ${attributes}`));
}

/** The attributes with `wanted` in place of the lines of any earlier set-up. They come first, since a later line wins. */
export function withDriverLines(text: string, wanted: string[]): string {
  const mark = text.startsWith(MARK) ? MARK : '';
  const known = new Set([...driverLines(true), ...driverLines(false)]);
  const others = linesOf(text.slice(mark.length)).filter((line) => !known.has(line.trim()));
  return mark + wanted.map((line) => line + lineEndOf(text)).join('') + others.join('');
}
