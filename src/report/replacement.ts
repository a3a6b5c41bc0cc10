import { near, numbersOf } from '../compare/content.js';
import { isObject } from '../core/objects.js';
import { sharePrototype } from '../core/reflection.js';
import { registry } from '../core/registry.js';
import { className, quote } from '../core/text.js';
import { isBytes } from '../core/values/classes.js';
import { isContainer } from '../core/values/kinds.js';
import { kindOf, needsConstructor } from '../core/values/traits.js';
import { diff } from '../diff/diff.js';
import { isBanned } from '../guards/guards.js';
import { appearance, contrastStrings, emphasize, whyUnlike } from './contrast.js';
import { type EntryChange, replayOnList } from './entry-changes.js';
import { CONTEXT, count, elide, type Line, omission, remark } from './model.js';
import { hex } from './outline.js';
import { type PrintContext, printBlock, printInline, REDACTED } from './print.js';

/** The most lines that one added or removed value takes. */
export const VALUE_ROOM = 30;

/** The most lines of one value that are compared, and that their differences take. */
const COMPARED_LINES = 2000;
const DIFFERENCE_ROOM = 100;

/** Diffs two lists of lines, given by a text that tells them apart. `draw` makes the lines of one entry. */
function diffLines(before: string[], after: string[], indent: number, draw: (entry: EntryChange) => Line[]): Line[] {
  // The comparer keeps registered ones from calling two different lines equal.
  const options = registry().active.comparers
    ? { comparers: [{ match: (a: unknown) => typeof a === 'string', equal: Object.is }] }
    : {};
  const entries = replayOnList(before, diff(before, after, { arrays: 'align', ...options }), 0);
  const lines: Line[] = [];
  elide({
    length: entries.length,
    isChanged: (index) => entries[index].before !== entries[index].after,
    fold: (start, end) => lines.push(remark(indent, `… ${count(end - start, 'unchanged line')}`)),
    show(index) {
      const full = lines.length >= DIFFERENCE_ROOM;
      lines.push(...(full ? [omission(indent, count(entries.length - index, 'more line'))] : draw(entries[index])));
      return !full;
    },
  });
  return lines;
}

/** The lines of an entry whose sides are text: one when it is unchanged, else one for each side that it has. */
function drawSides({ before, after }: EntryChange, draw: (text: string, mark: Line['mark']) => Line): Line[] {
  if (before === after) return [draw(before as string, ' ')];
  const removed = typeof before === 'string' ? [draw(before, '-')] : [];
  const added = typeof after === 'string' ? [draw(after, '+')] : [];
  if (removed[0] && added[0]) emphasize(removed[0], added[0]);
  return [...removed, ...added];
}

function diffTexts(before: string[], after: string[], indent: number): Line[] {
  return diffLines(before, after, indent, (entry) => drawSides(entry, (text, mark) => ({ mark, indent, text })));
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
  const lines = diffLines(first, second, indent + 1, (entry) => {
    const isEdit = entry.before !== entry.after && typeof entry.before === 'string' && typeof entry.after === 'string';
    if (isEdit) return replaceString(entry.before as string, entry.after as string, indent + 1, '');
    return drawSides(entry, (text, mark) => ({ mark, indent: indent + 1, text: quote(text, 100) }));
  });
  return [{ mark: ' ', indent, text: label.trimEnd(), note: 'text, by line' }, ...lines];
}

/** Sixteen bytes or one number to a line, from just before the first difference. */
function replaceNumbers(sides: Uint8Array[], inHex: boolean, indent: number, head: string): Line[] {
  const width = inHex ? 16 : 1;
  let first = 0;
  while (first < sides[0].length && near(sides[0][first], sides[1][first], 0)) first++;
  const start = Math.max(0, Math.floor(first / width) - CONTEXT) * width;
  const end = start + COMPARED_LINES * width;
  const [before, after] = sides.map((numbers) => {
    const entries: string[] = [];
    for (let at = start; at < Math.min(end, numbers.length); at += width) {
      entries.push(
        inHex
          ? `${at.toString(16).padStart(8, '0')}  ${hex(numbers.subarray(at, at + width))}`
          : `[${at}] ${numbers[at]}`,
      );
    }
    return entries;
  });
  const note = `first difference at index ${first}; lengths ${sides[0].length} and ${sides[1].length}`;
  return [
    { mark: ' ', indent, text: head, note },
    ...diffTexts(before, after, indent + 1),
    ...(sides.some(({ length }) => length > end) ? [omission(indent + 1, `from index ${end} on`)] : []),
  ];
}

/** The lines for one value that takes the place of another. They never print alike. */
export function printReplacement(
  before: unknown,
  after: unknown,
  context: PrintContext,
  indent: number,
  label: string,
): Line[] {
  const side = (mark: Line['mark'], text = label): Line => ({ mark, indent, text });
  if (isBanned(context.redact))
    return [side('-', label + REDACTED), { ...side('+', label + REDACTED), note: 'changed' }];
  if (typeof before === 'string' && typeof after === 'string') return replaceText(before, after, indent, label);
  const oneClass = isObject(before) && isObject(after) && sharePrototype(before, after);
  const numbers = oneClass ? [before, after].map((value) => numbersOf(value, kindOf(value))) : [];
  const areLongLists = numbers[0] && numbers[1] && Math.max(numbers[0].length, numbers[1].length) > 8;
  if (areLongLists) {
    return replaceNumbers(numbers as Uint8Array[], isBytes(before), indent, label + className(before as object));
  }
  if (oneClass && kindOf(before) === 'URL') return replaceString(String(before), String(after), indent, `${label}URL `);
  // Errors and the like are replaced whole, yet mostly differ in one part.
  const byLine = oneClass && (!isContainer(kindOf(before)) || needsConstructor(before));
  const room = byLine ? COMPARED_LINES : VALUE_ROOM;
  const removed = printBlock(before, context, side('-'), room);
  const added = printBlock(after, context, side('+'), room);
  const [first, second] = [removed, added].map((lines) =>
    lines.map((line) => '  '.repeat(Math.max(line.indent - indent - 1, 0)) + line.text + (line.note ?? '')),
  );
  if (appearance(first.join('\n')) === appearance(second.join('\n'))) {
    const text = label + printInline(before, context);
    return [side('-', text), { ...side('+', text), note: whyUnlike(before, after, !!context.redact) }];
  }
  if (byLine && first[0] === second[0]) {
    return [
      side(' ', first[0]),
      ...diffTexts(first.slice(1, -1), second.slice(1, -1), indent + 1),
      side(' ', first.at(-1)),
    ];
  }
  if (Math.max(removed.length, added.length) > 2 * VALUE_ROOM) {
    return [
      ...printBlock(before, context, side('-'), VALUE_ROOM),
      ...printBlock(after, context, side('+'), VALUE_ROOM),
    ];
  }
  if (removed.length + added.length === 2) emphasize(removed[0], added[0]);
  return [...removed, ...added];
}
