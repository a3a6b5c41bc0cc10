import type { Node } from '../data/tree.js';
import { isFields, isSameData } from '../data/values.js';
import { type EntryText, reindent } from '../edit/parts.js';
import { type Cut, cut, type Frame, marginAfter } from './cut.js';
import { lineUpFields } from './fields.js';
import { each, preferChanged, soleEditor, type Versions } from './hunks.js';
import { lineUpItems } from './items.js';
import { asWritten, type MergedText, mergeLeaf, mergePiece, mergeRemark } from './leaves.js';
import { clash, type Lineup, type MergedEntry, once, type TextMerge } from './merging.js';
import { type MergeUnit, mergeUnits } from './units.js';

// Joins the source text of three versions, entry by entry. Nothing is printed anew but commas and indentation.

/** A container of the result, before its entries are written. */
interface Joined {
  layout: Node['layout'];
  brackets: string;
  frame: Required<Frame>;
  /** The margin of the container, and that of its entries. */
  outer: string;
  inner: string;
  lineup: Lineup;
  units: MergeUnit[];
  holders: MergedEntry['parts'];
}

const NO_CUT: Cut = { frame: {}, margin: '', units: [], parts: [] };

function bracketsOf(part: EntryText | undefined): string | undefined {
  if (!part?.node.entries) return undefined;
  if (Array.isArray(part.node.value)) return '[]';
  return isFields(part.node.value) ? '{}' : undefined;
}

/** A change of the line breaks outranks one of the indentation. */
function mergeSpaces(spaces: Versions<string | undefined>): string | undefined {
  const shapes = each(spaces, (space) => space?.replace(/(?<=[\r\n])[ \t]+/g, ''));
  const shape = preferChanged(shapes);
  return preferChanged(each(spaces, (space, index) => (shapes[index] === shape ? space : undefined)));
}

function mergeFrames(
  merging: TextMerge,
  cuts: Versions<Cut>,
  { parts, path }: MergedEntry,
  margin: string,
): Required<Frame> {
  const versionsOf = (piece: keyof Frame): Versions<string | undefined> =>
    each(cuts, ({ frame: { [piece]: text } }, index) => text && reindent(text, parts[index]?.margin ?? '', margin));
  const [first = '', between = ' ', lastComma = ''] = (['first', 'between', 'lastComma'] as const).map((piece) =>
    mergeSpaces(versionsOf(piece)),
  );
  // These two may hold a comment.
  const [opening, closing] = (['opening', 'closing'] as const).map((piece) => {
    const [base, ours, theirs] = versionsOf(piece);
    const holdsComment = [base, ours, theirs].some((text) => text?.trim());
    if (!holdsComment) return mergeSpaces([base, ours, theirs]) ?? '';
    const known = base ?? (ours === undefined || theirs === undefined ? undefined : '');
    if (known === undefined) return ours ?? theirs ?? '';
    return mergeRemark(merging, [known, ours ?? known, theirs ?? known], path);
  });
  return { opening, first, between, closing, lastComma };
}

/** Pairs the entries of a container that both sides have; `undefined` if it must be taken whole. */
function join(merging: TextMerge, mergedEntry: MergedEntry, outer: string): Joined | undefined {
  const [base, ours, theirs] = mergedEntry.parts as [EntryText | undefined, EntryText, EntryText];
  const brackets = bracketsOf(ours);
  if (!brackets || brackets !== bracketsOf(theirs)) return undefined;
  const hasBase = brackets === bracketsOf(base);
  // Two different values in the place of one, or of none, are a conflict. Only a whole file may start from nothing.
  const startsAlike = (ours.isFile && !base) || isSameData(ours.node.value, theirs.node.value);
  if (!hasBase && !startsAlike) return undefined;
  const holders: MergedEntry['parts'] = [hasBase ? base : undefined, ours, theirs];
  // An empty container is in brackets whatever the style.
  const layouts = each(holders, (part) => (part?.node.entries?.length ? part.node.layout : undefined));
  const layout = preferChanged(layouts) ?? ours.node.layout;
  const cuts = once(merging, holders, () =>
    each(holders, (part) => (part ? cut(part, layout, merging.lineEnd) : NO_CUT)),
  );
  if (!cuts.every((version) => !!version)) return undefined;
  const whole = cuts as Versions<Cut>;
  const lineup = (brackets === '[]' ? lineUpItems : lineUpFields)(
    merging,
    each(whole, ({ parts }) => parts),
    mergedEntry,
  );
  if (!lineup) return undefined;

  const frame = mergeFrames(merging, whole, mergedEntry, outer);
  const inner = marginAfter(frame.between) ?? outer;
  const versions = each(whole, ({ units, margin }) =>
    units.map((unit) =>
      typeof unit === 'string' ? setLine(unit, margin, inner) : (lineup.places.get(unit) as number),
    ),
  );
  const units = mergeUnits(versions, {
    count: lineup.mergedEntries.length,
    isOrderBinding: lineup.isOrderBinding,
    clash: (rivals) => clash(merging, mergedEntry.path, rivals),
  });
  return { layout, brackets, frame, outer, inner, lineup, units, holders };
}

function setLine(line: string, from: string, to: string): string {
  return line.trim() ? reindent(line, from, to) : line;
}

function spaceBefore({ frame, outer, holders }: Joined, { parts }: MergedEntry, isFirst: boolean): string {
  const spaces = each(
    parts,
    (part, index) => part && reindent(part.space ?? '\0', holders[index]?.margin ?? '', outer),
  );
  const own = mergeSpaces(spaces) as string;
  const usual = isFirst ? frame.first : frame.between;
  return own === '\0' ? usual : own;
}

/** The units of a container as text, each entry with its comma. */
function writeUnits(merging: TextMerge, joined: Joined): string {
  const { layout, frame, inner, lineup, units } = joined;
  const lastPlace = units.findLast((unit) => typeof unit === 'number');
  let margin = layout === 'flow' ? joined.outer : inner;
  let isFirst = true;
  // Behind a comment, nothing more fits on the line.
  let isLineFull = !!frame.opening.trim();
  const texts = units.map((unit) => {
    if (typeof unit === 'string') {
      isLineFull = true;
      return unit;
    }
    const mergedEntry = lineup.mergedEntries[unit];
    let space = spaceBefore(joined, mergedEntry, isFirst);
    if (isLineFull && marginAfter(space) === undefined) space = merging.lineEnd + inner + space.trimStart();
    margin = marginAfter(space) ?? margin;
    const { text, tail } = mergeEntry(merging, mergedEntry, margin);
    const lacksMarker = layout === 'stream' && !isFirst && merging.format.separator && !/^---(\s|$)/.test(text);
    const comma = unit === lastPlace ? frame.lastComma : ',';
    [isFirst, isLineFull] = [false, !!tail.trim()];
    return (
      space +
      (lacksMarker ? merging.format.separator + merging.lineEnd : '') +
      text +
      (layout === 'flow' ? comma : '') +
      tail
    );
  });
  const needsBreak = layout === 'flow' && isLineFull && marginAfter(frame.closing) === undefined;
  return texts.join('') + (needsBreak ? merging.lineEnd + joined.outer : '');
}

function writeContainer(merging: TextMerge, joined: Joined, isFile: boolean | undefined): string {
  const { layout, brackets, frame, inner, lineup, units } = joined;
  const inside = frame.opening + writeUnits(merging, joined);
  if (layout === 'flow')
    return brackets[0] + (units.length || inside ? inside + frame.closing : frame.closing.trim()) + brackets[1];
  const isEmptied = layout === 'block' && !lineup.mergedEntries.length;
  const place = isFile ? merging.lineEnd : inside ? `${merging.lineEnd}${inner} ` : ' ';
  const text = inside + (isEmptied ? place + brackets : '') + frame.closing;
  return isFile ? text.replace(/^(\r\n|\r|\n)/, '') : text;
}

function mergeValue(merging: TextMerge, mergedEntry: MergedEntry, margin: string): MergedText {
  const written = each(mergedEntry.parts, (part) => part && asWritten(part, margin));
  const [base, ours, theirs] = written;
  if (!ours || !theirs) return (ours ?? theirs ?? base) as MergedText;
  const editor = soleEditor(each(written, (version) => version && `${version.text}\0${version.tail}`));
  if (editor) return written[editor] as MergedText;
  const joined = join(merging, mergedEntry, margin);
  if (!joined) return mergeLeaf(merging, mergedEntry, margin);

  const alike = each(joined.holders, (part) => (part?.node.layout === joined.layout ? part : undefined));
  const [lead, beforeComma, tail] = (['lead', 'beforeComma', 'tail'] as const).map((piece) =>
    mergePiece(merging, { ...mergedEntry, parts: alike }, piece, margin),
  );
  return { text: lead + writeContainer(merging, joined, mergedEntry.parts[1]?.isFile) + beforeComma, tail };
}

/** The text of one entry of the result, or of the whole file, set from `margin`. */
export function mergeEntry(merging: TextMerge, mergedEntry: MergedEntry, margin: string): MergedText {
  const { text, tail } = mergeValue(merging, mergedEntry, margin);
  return { text: mergePiece(merging, mergedEntry, 'label', margin) + text, tail };
}
