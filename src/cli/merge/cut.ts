import type { Entry, Node } from '../data/tree.js';
import { marginAt } from '../edit/block.js';
import { type EntryText, partOf } from '../edit/parts.js';

/** What a container has around and between its entries. Where it has too few entries to tell, that is `undefined`. */
export interface Frame {
  /** The rest of the line on which it opens. */
  opening?: string;
  /** The space before its first entry, before each later one, and before its end. */
  first?: string;
  between?: string;
  closing?: string;
  /** The comma after its last entry, or nothing. */
  lastComma?: string;
}

/** A container, cut into its entries and the lines of comment or space between them. A line starts with its break. */
export interface Cut {
  frame: Frame;
  /** The indentation of its entries. */
  margin: string;
  units: (EntryText | string)[];
  parts: EntryText[];
}

/** The text between two entries: the rest of one line, whole lines, and the start of the next entry's line. */
interface TextBetween {
  tail: string;
  lines: string[];
  space: string;
}

function gapOf(text: string): TextBetween {
  const lines = text.match(/(?:\r\n|\r|\n)[^\r\n]*/g);
  if (!lines) return { tail: '', lines: [], space: text };
  return { tail: text.slice(0, text.search(/[\r\n]/)), lines: lines.slice(0, -1), space: lines[lines.length - 1] };
}

/** Without a bracket to end it, a container's last line is one like the others, unless it is empty. */
function lastGapOf(text: string): TextBetween {
  return /[\r\n]$/.test(text) ? gapOf(text) : { ...gapOf(`${text}\n`), space: '' };
}

/** The indentation that a space leads to, if it starts a line. */
export function marginAfter(space: string | undefined): string | undefined {
  return /^[\r\n]+([ \t]*)/.exec(space ?? '')?.[1];
}

function blanksOf(space: string): string {
  return space.slice(0, space.length - space.trimStart().length);
}

/** Gives an item the label that it needs in a container of the other layout. */
function relabelled(part: EntryText, layout: Node['layout']): EntryText {
  const isInFlow = layout === 'flow';
  return { ...part, label: isInFlow ? '' : '-', lead: isInFlow ? part.lead.trimStart() : ` ${part.lead}` };
}

/**
 * Cuts a container, for a result that has `layout`. It is `undefined` where a comma starts a line, since such a comma
 * belongs to neither neighbour.
 */
export function cut(holder: EntryText, layout: Node['layout'], lineEnd: string): Cut | undefined {
  const { text, node } = holder;
  const entries = node.entries as Entry[];
  const isFlow = node.layout === 'flow';
  const [frame, units, parts]: [Frame, Cut['units'], EntryText[]] = [{}, [], []];
  // The first line of a file is a line like the others.
  let pending = holder.isFile && !isFlow ? lineEnd : '';
  let done = holder.start + Number(isFlow);
  const passGap = (end: number, read: typeof gapOf): string => {
    const { tail, lines, space } = read(pending + text.slice(done, end));
    if (parts.length) parts[parts.length - 1].tail = tail;
    else frame.opening = tail;
    for (const line of lines) units.push(line);
    pending = '';
    return space;
  };

  let margin = node.layout === 'block' ? marginAt(text, entries[0].start) : holder.margin;
  if (!isFlow) frame.between = lineEnd + margin;
  for (const entry of entries) {
    const space = passGap(entry.start, gapOf);
    if (isFlow) margin = marginAfter(space) ?? margin;
    if (!parts.length) frame.first = blanksOf(space);
    else if (isFlow && parts.length === 1) frame.between = blanksOf(space);
    const own = partOf(text, entry, margin);
    const changesLabel = node.layout !== layout && Array.isArray(node.value);
    const part = changesLabel ? relabelled(own, layout) : own;
    if (node.layout === layout && space !== (parts.length ? frame.between : frame.first)) part.space = space;
    if (entry.comma !== undefined) part.beforeComma = text.slice(part.end, entry.comma);
    if (/[\r\n]/.test(part.beforeComma)) return undefined;
    done = entry.comma === undefined ? part.end : entry.comma + 1;
    units.push(part);
    parts.push(part);
  }
  const closing = passGap(holder.end - Number(isFlow), isFlow ? gapOf : lastGapOf);
  if (units.length || closing.trim()) frame.closing = closing;
  if (parts.length) frame.lastComma = entries[entries.length - 1].comma === undefined ? '' : ',';
  if (marginAfter(frame.first) !== undefined) frame.between ??= frame.first;
  return {
    frame: node.layout === layout ? frame : {},
    margin: marginAfter(frame.between) ?? holder.margin,
    units,
    parts,
  };
}
