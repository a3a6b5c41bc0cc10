import { lineEndOf, linesOf } from '../edit/lines.js';
import { areSame, type Hunk, hunksOf, overlapsOf, withHunks } from './hunks.js';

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
}

function sharedLength(a: string[], b: string[]): number {
  const index = a.findIndex((line, at) => line !== b[at]);
  return index < 0 ? a.length : index;
}

/** One text with the versions of the lines in which the rivals differ, between git's markers. */
export function withMarkers({ labels = ['ours', 'theirs'], ...texts }: Rivals, { size, style }: Marking): string {
  const lineEnd = lineEndOf(texts.ours + texts.theirs);
  const wholeLines = (text: string): string[] => linesOf(/[^\r\n]$/.test(text) ? text + lineEnd : text);
  const marker = (sign: string, label?: string): string => sign.repeat(size) + (label ? ` ${label}` : '') + lineEnd;
  const marked = (ours: string[], theirs: string[], base?: string[]): string[] => [
    marker('<', labels[0]),
    ...ours,
    ...(base ? [marker('|', 'base'), ...base] : []),
    marker('='),
    ...theirs,
    marker('>', labels[1]),
  ];
  const sides = [texts.ours, texts.theirs].map(wholeLines);

  if (style === 'merge' || texts.base === undefined) {
    const hunks = hunksOf(sides[0], sides[1]).map(
      ({ start, end, items }): Hunk<string> => ({ start, end, items: marked(sides[0].slice(start, end), items) }),
    );
    return withHunks(sides[0], hunks).join('');
  }

  const base = wholeLines(texts.base);
  const hunks = overlapsOf(sides.map((lines) => hunksOf(base, lines))).map(({ start, end, sides: edits }) => {
    const [ours, theirs] = edits.map((own) => withHunks(base, own, start, end));
    if (areSame(ours, theirs)) return { start, end, items: ours };
    const trims = style === 'zdiff3';
    const before = trims ? sharedLength(ours, theirs) : 0;
    const after = trims ? sharedLength(ours.slice(before).reverse(), theirs.slice(before).reverse()) : 0;
    const [ourOwn, theirOwn] = [ours, theirs].map((lines) => lines.slice(before, lines.length - after));
    const conflict = marked(ourOwn, theirOwn, base.slice(start, end));
    return { start, end, items: [...ours.slice(0, before), ...conflict, ...ours.slice(ours.length - after)] };
  });
  return withHunks(base, hunks).join('');
}
