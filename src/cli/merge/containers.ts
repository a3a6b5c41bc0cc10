import type { Node } from '../data/tree.js';
import { isFields, isSameData } from '../data/values.js';
import { type Part, reindent } from '../edit/parts.js';
import { type Cut, cut, type Frame, marginAfter } from './cut.js';
import { lineUpFields } from './fields.js';
import { each, preferChanged, soleEditor, type Versions } from './hunks.js';
import { lineUpItems } from './items.js';
import { asWritten, mergeLeaf, mergePiece, mergeRemark, type Written } from './leaves.js';
import { clash, type Lineup, type Merging, once, type Slot } from './merging.js';
import { mergeRows, type Row } from './rows.js';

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
  rows: Row[];
  holders: Slot['parts'];
}

const NO_CUT: Cut = { frame: {}, margin: '', rows: [], parts: [] };

function bracketsOf(part: Part | undefined): string | undefined {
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

function mergeFrames(merging: Merging, cuts: Versions<Cut>, { parts, path }: Slot, margin: string): Required<Frame> {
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
function join(merging: Merging, slot: Slot, outer: string): Joined | undefined {
  const [base, ours, theirs] = slot.parts as [Part | undefined, Part, Part];
  const brackets = bracketsOf(ours);
  if (!brackets || brackets !== bracketsOf(theirs)) return undefined;
  const hasBase = brackets === bracketsOf(base);
  // Two different values in the place of one, or of none, are a conflict. Only a whole file may start from nothing.
  const startsAlike = (ours.isFile && !base) || isSameData(ours.node.value, theirs.node.value);
  if (!hasBase && !startsAlike) return undefined;
  const holders: Slot['parts'] = [hasBase ? base : undefined, ours, theirs];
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
    slot,
  );
  if (!lineup) return undefined;

  const frame = mergeFrames(merging, whole, slot, outer);
  const inner = marginAfter(frame.between) ?? outer;
  const versions = each(whole, ({ rows, margin }) =>
    rows.map((row) => (typeof row === 'string' ? setLine(row, margin, inner) : (lineup.places.get(row) as number))),
  );
  const rows = mergeRows(versions, {
    count: lineup.slots.length,
    isOrderBinding: lineup.isOrderBinding,
    clash: (rivals) => clash(merging, slot.path, rivals),
  });
  return { layout, brackets, frame, outer, inner, lineup, rows, holders };
}

function setLine(line: string, from: string, to: string): string {
  return line.trim() ? reindent(line, from, to) : line;
}

function spaceBefore({ frame, outer, holders }: Joined, { parts }: Slot, isFirst: boolean): string {
  const spaces = each(
    parts,
    (part, index) => part && reindent(part.space ?? '\0', holders[index]?.margin ?? '', outer),
  );
  const own = mergeSpaces(spaces) as string;
  const usual = isFirst ? frame.first : frame.between;
  return own === '\0' ? usual : own;
}

/** The rows of a container as text, each entry with its comma. */
function writeRows(merging: Merging, joined: Joined): string {
  const { layout, frame, inner, lineup, rows } = joined;
  const lastPlace = rows.findLast((row) => typeof row === 'number');
  let margin = layout === 'flow' ? joined.outer : inner;
  let isFirst = true;
  // Behind a comment, nothing more fits on the line.
  let isLineFull = !!frame.opening.trim();
  const texts = rows.map((row) => {
    if (typeof row === 'string') {
      isLineFull = true;
      return row;
    }
    const slot = lineup.slots[row];
    let space = spaceBefore(joined, slot, isFirst);
    if (isLineFull && marginAfter(space) === undefined) space = merging.lineEnd + inner + space.trimStart();
    margin = marginAfter(space) ?? margin;
    const { text, tail } = mergeEntry(merging, slot, margin);
    const lacksMarker = layout === 'stream' && !isFirst && merging.format.separator && !/^---(\s|$)/.test(text);
    const comma = row === lastPlace ? frame.lastComma : ',';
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

function writeContainer(merging: Merging, joined: Joined, isFile: boolean | undefined): string {
  const { layout, brackets, frame, inner, lineup, rows } = joined;
  const inside = frame.opening + writeRows(merging, joined);
  if (layout === 'flow')
    return brackets[0] + (rows.length || inside ? inside + frame.closing : frame.closing.trim()) + brackets[1];
  const isEmptied = layout === 'block' && !lineup.slots.length;
  const place = isFile ? merging.lineEnd : inside ? `${merging.lineEnd}${inner} ` : ' ';
  const text = inside + (isEmptied ? place + brackets : '') + frame.closing;
  return isFile ? text.replace(/^(\r\n|\r|\n)/, '') : text;
}

function mergeValue(merging: Merging, slot: Slot, margin: string): Written {
  const written = each(slot.parts, (part) => part && asWritten(part, margin));
  const [base, ours, theirs] = written;
  if (!ours || !theirs) return (ours ?? theirs ?? base) as Written;
  const editor = soleEditor(each(written, (version) => version && `${version.text}\0${version.tail}`));
  if (editor) return written[editor] as Written;
  const joined = join(merging, slot, margin);
  if (!joined) return mergeLeaf(merging, slot, margin);

  const alike = each(joined.holders, (part) => (part?.node.layout === joined.layout ? part : undefined));
  const [lead, beforeComma, tail] = (['lead', 'beforeComma', 'tail'] as const).map((piece) =>
    mergePiece(merging, { ...slot, parts: alike }, piece, margin),
  );
  return { text: lead + writeContainer(merging, joined, slot.parts[1]?.isFile) + beforeComma, tail };
}

/** The text of one entry of the result, or of the whole file, set from `margin`. */
export function mergeEntry(merging: Merging, slot: Slot, margin: string): Written {
  const { text, tail } = mergeValue(merging, slot, margin);
  return { text: mergePiece(merging, slot, 'label', margin) + text, tail };
}
