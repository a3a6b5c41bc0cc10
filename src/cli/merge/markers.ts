import { lineEndOf, linesOf } from '../edit/lines.js';
import { areSame, hunksOf, overlapsOf, withHunks } from './hunks.js';
import { keepingWhole, type Span, type Stretch } from './stretches.js';

/** How a conflict is shown. */
export interface Marking {
  size: number;
  /** Git's `merge.conflictStyle`. */
  style: 'merge' | 'diff3' | 'zdiff3';
}

/** The texts that a conflict is between. Without a base, every style is `merge`. */
export interface Rivals {
  base?: string;
  ours: string;
  theirs: string;
  labels?: [ours: string, theirs: string];
  /** For each side, the parts of its text that no marker may cut. */
  wholes?: Span[][];
}

function sharedLength(a: string[], b: string[]): number {
  const index = a.findIndex((line, at) => line !== b[at]);
  return index < 0 ? a.length : index;
}

function agreed(lines: string[], base: string[]): Stretch {
  return { sides: [lines, lines], base, isConflict: false };
}

function unchanged(lines: string[]): Stretch[] {
  return lines.map((line) => agreed([line], [line]));
}

/** The stretches of `lines`, where `stretchesOf` gives those for each of some places in them. */
function around<Place extends { start: number; end: number }>(
  lines: string[],
  places: Place[],
  stretchesOf: (place: Place) => Stretch[],
): Stretch[] {
  const upToLast = places.flatMap((place, index) =>
    unchanged(lines.slice(places[index - 1]?.end, place.start)).concat(stretchesOf(place)),
  );
  return upToLast.concat(unchanged(lines.slice(places.at(-1)?.end)));
}

function betweenSides([ours, theirs]: string[][]): Stretch[] {
  return around(ours, hunksOf(ours, theirs), ({ start, end, items }) => [
    { sides: [ours.slice(start, end), items], base: [], isConflict: true },
  ]);
}

function againstBase(base: string[], sides: string[][], trims: boolean): Stretch[] {
  return around(base, overlapsOf(sides.map((lines) => hunksOf(base, lines))), ({ start, end, sides: edits }) => {
    const [ours, theirs] = edits.map((own) => withHunks(base, own, start, end));
    if (areSame(ours, theirs)) return [agreed(ours, base.slice(start, end))];
    const before = trims ? sharedLength(ours, theirs) : 0;
    const after = trims ? sharedLength(ours.slice(before).reverse(), theirs.slice(before).reverse()) : 0;
    const [head, tail] = [ours.slice(0, before), ours.slice(ours.length - after)].map((lines) =>
      lines.map((line) => agreed([line], [])),
    );
    const own = [ours, theirs].map((lines) => lines.slice(before, lines.length - after));
    return head.concat({ sides: own, base: base.slice(start, end), isConflict: true }, tail);
  });
}

/** One text with the versions of the lines in which the rivals differ, between git's markers. */
export function withMarkers(
  { labels = ['ours', 'theirs'], wholes = [], ...texts }: Rivals,
  { size, style }: Marking,
): string {
  const lineEnd = lineEndOf(texts.ours + texts.theirs);
  const wholeLines = (text: string): string[] => linesOf(/[^\r\n]$/.test(text) ? text + lineEnd : text);
  const marker = (sign: string, label?: string): string => sign.repeat(size) + (label ? ` ${label}` : '') + lineEnd;
  const sides = [texts.ours, texts.theirs].map(wholeLines);
  const baseLines = style === 'merge' || texts.base === undefined ? undefined : wholeLines(texts.base);
  const stretches = baseLines ? againstBase(baseLines, sides, style === 'zdiff3') : betweenSides(sides);
  return keepingWhole(stretches, wholes)
    .flatMap(({ sides: [ours, theirs], base, isConflict }) => {
      if (!isConflict) return ours;
      const shownBase = baseLines ? [marker('|', 'base'), ...base] : [];
      return [marker('<', labels[0]), ...ours, ...shownBase, marker('='), ...theirs, marker('>', labels[1])];
    })
    .join('');
}
