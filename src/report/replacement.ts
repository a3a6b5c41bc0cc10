import { hasPrivateState, isContainer, kindOf } from '../core/kinds.js';
import { isObject } from '../core/objects.js';
import { registry } from '../core/registry.js';
import { className, quote } from '../core/text.js';
import { diff } from '../diff/diff.js';
import { contrastStrings, emphasize, whyUnlike } from './contrast.js';
import { count, elide, type Line, remark } from './model.js';
import { hex, hexBytesOf } from './outline.js';
import { printBlock, printInline, REDACTED, type Spot } from './print.js';
import { type Row, replayOnList } from './rows.js';

/** The most lines that one added or removed value takes. */
export const VALUE_ROOM = 30;

/** The most lines of one value that are compared, and that their differences take. */
const COMPARED_LINES = 2000;
const DIFFERENCE_ROOM = 100;

/** Diffs two lists of lines, given by a text that tells them apart. `draw` makes the lines of one row. */
function diffLines(before: string[], after: string[], indent: number, draw: (row: Row) => Line[]): Line[] {
  // The comparer keeps registered ones from calling two different lines equal.
  const options = registry().active.comparers
    ? { comparers: [{ match: (a: unknown) => typeof a === 'string', equal: Object.is }] }
    : {};
  const rows = replayOnList(before, diff(before, after, { arrays: 'align', ...options }), 0);
  const lines: Line[] = [];
  elide({
    length: rows.length,
    isChanged: (index) => rows[index].before !== rows[index].after,
    fold: (start, end) => lines.push(remark(indent, `… ${count(end - start, 'unchanged line')}`)),
    show(index) {
      const full = lines.length >= DIFFERENCE_ROOM;
      lines.push(
        ...(full ? [remark(indent, `… ${count(rows.length - index, 'more line')} not shown`)] : draw(rows[index])),
      );
      return !full;
    },
  });
  return lines;
}

/** The lines of a row whose sides are text: one when it is unchanged, else one for each side that it has. */
function drawSides({ before, after }: Row, draw: (text: string, mark: Line['mark']) => Line): Line[] {
  if (before === after) return [draw(before as string, ' ')];
  const removed = typeof before === 'string' ? [draw(before, '-')] : [];
  const added = typeof after === 'string' ? [draw(after, '+')] : [];
  if (removed[0] && added[0]) emphasize(removed[0], added[0]);
  return [...removed, ...added];
}

function replaceString(before: string, after: string, indent: number, label: string): Line[] {
  const [first, second, note] = contrastStrings(before, after);
  const lines: Line[] = [
    { mark: '-', indent, text: label + first },
    { mark: '+', indent, text: label + second, note },
  ];
  emphasize(lines[0], lines[1]);
  return lines;
}

function replaceText(before: string, after: string, indent: number, label: string): Line[] {
  const [first, second] = [before, after].map((text) => text.split(/(?<=\n)/));
  if (first.length === 1 && second.length === 1) return replaceString(before, after, indent, label);
  const lines = diffLines(first, second, indent + 1, (row) =>
    row.before !== row.after && typeof row.before === 'string' && typeof row.after === 'string'
      ? replaceString(row.before, row.after, indent + 1, '')
      : drawSides(row, (text, mark) => ({ mark, indent: indent + 1, text: quote(text, 100) })),
  );
  return [{ mark: ' ', indent, text: label.trimEnd(), note: 'text, by line' }, ...lines];
}

/** Sixteen bytes to a row, from just before the first difference. */
function replaceBytes(sides: Uint8Array[], indent: number, head: string): Line[] {
  let first = 0;
  while (first < sides[0].length && sides[0][first] === sides[1][first]) first++;
  const start = Math.max(0, (first >> 4) - 2) * 16;
  const end = start + COMPARED_LINES * 16;
  const [before, after] = sides.map((bytes) => {
    const rows: string[] = [];
    for (let offset = start; offset < Math.min(end, bytes.length); offset += 16) {
      rows.push(`${offset.toString(16).padStart(8, '0')}  ${hex(bytes.subarray(offset, offset + 16))}`);
    }
    return rows;
  });
  return [
    {
      mark: ' ',
      indent,
      text: head,
      note: `lengths ${sides[0].length} and ${sides[1].length}; first difference at byte ${first}`,
    },
    ...diffLines(before, after, indent + 1, (row) =>
      drawSides(row, (text, mark) => ({ mark, indent: indent + 1, text })),
    ),
    ...(sides.some((bytes) => bytes.length > end) ? [remark(indent + 1, `… bytes from ${end} on not shown`)] : []),
  ];
}

/** The lines for one value that takes the place of another. They never print alike. */
export function printReplacement(before: unknown, after: unknown, spot: Spot, indent: number, label: string): Line[] {
  const side = (mark: Line['mark'], text = label): Line => ({ mark, indent, text });
  if (spot.redact?.banned) return [side('-', label + REDACTED), { ...side('+', label + REDACTED), note: 'changed' }];
  if (typeof before === 'string' && typeof after === 'string') return replaceText(before, after, indent, label);
  const oneClass =
    isObject(before) && isObject(after) && Object.getPrototypeOf(before) === Object.getPrototypeOf(after);
  const bytes = [before, after].map(hexBytesOf);
  if (oneClass && bytes[0] && bytes[1] && Math.max(bytes[0].length, bytes[1].length) > 16) {
    return replaceBytes(bytes as Uint8Array[], indent, label + className(before));
  }
  if (oneClass && kindOf(before) === 'URL') return replaceString(String(before), String(after), indent, `${label}URL `);
  // Errors, typed arrays and the like are replaced whole, yet mostly differ in one part.
  const byLine = oneClass && (!isContainer(kindOf(before)) || hasPrivateState(before));
  const room = byLine ? COMPARED_LINES : VALUE_ROOM;
  const removed = printBlock(before, spot, side('-'), room);
  const added = printBlock(after, spot, side('+'), room);
  const [first, second] = [removed, added].map((lines) =>
    lines.map((line) => '  '.repeat(line.indent - indent) + line.text + (line.note ?? '')),
  );
  if (first.join('\n') === second.join('\n')) {
    const text = label + printInline(before, spot);
    return [side('-', text), { ...side('+', text), note: whyUnlike(before, after, !!spot.redact) }];
  }
  if (byLine && removed.length + added.length > 2) {
    return diffLines(first, second, indent + 1, (row) => drawSides(row, (text, mark) => side(mark, text)));
  }
  if (removed.length + added.length === 2) emphasize(removed[0], added[0]);
  return [...removed, ...added];
}
