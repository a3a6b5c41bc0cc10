/** One line of a report. Its text is already safe for a terminal; a renderer adds only markup. */
export interface Line {
  /** Unchanged, removed, added or moved. */
  mark: ' ' | '-' | '+' | '~';
  indent: number;
  text: string;
  /** The part of the text that differs from the line it is paired with. */
  emphasis?: [start: number, end: number];
  /** A remark of the report's own, not part of the value. */
  note?: string;
  /** What a caller of the library can do about that remark. */
  advice?: string;
  /** It is a remark on changed lines that are not shown. */
  isOmission?: boolean;
  /** Some of the unchanged lines that this one stands for. */
  folded?: Line[];
}

/** The unchanged neighbours that are shown on each side of a change. */
export const CONTEXT = 2;

/** A line that is only a remark. */
export function remark(indent: number, note: string, mark: Line['mark'] = ' '): Line {
  return { mark, indent, text: '', note };
}

/** A remark in the place of lines that there is no room for. */
export function omission(indent: number, what: string, mark?: Line['mark']): Line {
  return { ...remark(indent, `… ${what} not shown`, mark), isOmission: true };
}

/** True for a line that leaves something out. Whatever is shortened ends in `…`, and a value's own text is in quotes. */
export function isCutShort({ text, isOmission }: Line): boolean {
  return !!isOmission || (text.includes('…') && text.replace(/"(?:[^"\\]|\\.)*"/g, '').includes('…'));
}

/** A count with its noun. */
export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

/** How to show a list in which some entries changed. */
export interface Listing {
  length: number;
  isChanged(index: number): boolean;
  /** Adds the lines of one entry, and returns `false` when there is no room for more. */
  show(index: number): boolean;
  /** Adds the line for the unchanged entries from `start` up to `end`. */
  fold(start: number, end: number): void;
}

/** Shows each changed entry with its neighbours, and folds the rest. */
export function elide({ length, isChanged, show, fold }: Listing): void {
  let next = 0;
  for (let index = 0; index < length; index++) {
    next = Math.max(next, index);
    while (next < length && !isChanged(next)) next++;
    let shownBefore = false;
    for (let back = 1; back <= CONTEXT && back <= index; back++) shownBefore ||= isChanged(index - back);
    const end = next < length ? next - CONTEXT : length;
    if (!shownBefore && index < end) {
      fold(index, end);
      index = end - 1;
    } else if (!show(index)) {
      return;
    }
  }
}
