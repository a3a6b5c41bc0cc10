import type { DataPath } from '../data/values.js';
import { isSameData, untagged } from '../data/values.js';
import { bodyAt, type EntryText, essenceOf, reindent, saysTheSame } from '../edit/parts.js';
import { each, mergeSequences, OURS, soleEditor, type Versions } from './hunks.js';
import { clash, type MergedEntry, type TextMerge } from './merging.js';

// Merges the text of what has no entries to pair: comments, scalars, and values that changed their kind.

/** The text of a merged value. A comma, if it needs one, goes before the tail. */
export interface MergedText {
  text: string;
  tail: string;
}

function spansLines({ text, start, end }: EntryText): boolean {
  return /[\r\n]/.test(text.slice(start, end));
}

/** True for text that is written on several lines. */
export function isLongText(part: EntryText | undefined): boolean {
  return !!part && typeof untagged(part.node.value) === 'string' && spansLines(part);
}

/** Edits to lines that are neither the same nor neighbours are joined, as git would. */
function mergeLines(merging: TextMerge, texts: Versions<string>, path: DataPath): string {
  const lines = each(texts, (text) => text.split(/(?=\r\n|\r|(?<!\r)\n)/));
  return mergeSequences(lines, (rivals) => clash(merging, path, rivals)).join('');
}

/** Merges text that holds no data, such as a comment. An edit of its words outranks one of its spaces. */
export function mergeRemark(merging: TextMerge, texts: Versions<string>, path: DataPath): string {
  const editor = soleEditor(texts) ?? soleEditor(each(texts, essenceOf));
  return editor === undefined ? mergeLines(merging, texts, path) : texts[editor];
}

/** One piece of each version, merged. */
export function mergePiece(
  merging: TextMerge,
  { parts, path }: MergedEntry,
  piece: 'label' | 'lead' | 'beforeComma' | 'tail',
  margin: string,
): string {
  const [base, ours, theirs] = each(parts, (part) => part && reindent(part[piece], part.margin, margin));
  return mergeRemark(merging, [base ?? '', ours ?? base ?? '', theirs ?? base ?? ''], path);
}

/** A version's value as it was written, set from `margin`. */
export function asWritten(part: EntryText, margin: string): MergedText {
  const text = reindent(part.lead, part.margin, margin) + bodyAt(part, margin) + part.beforeComma;
  return { text, tail: part.tail };
}

/** The body of a value whose versions all stand on one line, if the sides agree on its data. */
function mergeScalar({ format }: TextMerge, parts: MergedEntry['parts'], bodies: Versions<string>): string | undefined {
  const [base, ours, theirs] = each(parts, (part) => part?.node.value);
  if (isSameData(ours, theirs)) return bodies[OURS];
  const restyler = [ours, theirs].findIndex((value) => isSameData(value, base)) + 1;
  if (!restyler) return undefined;
  const editor = 3 - restyler;
  const keepsQuotes = /^["']?/.exec(bodies[editor])?.[0] === /^["']?/.exec(bodies[0])?.[0];
  return (keepsQuotes && format.requote?.(parts[editor]?.node.value, bodies[restyler])) || bodies[editor];
}

/** Merges a value that both sides have, and wrote differently. */
export function mergeLeaf(merging: TextMerge, mergedEntry: MergedEntry, margin: string): MergedText {
  const { parts, path } = mergedEntry;
  const bodies = each(parts, (part) => (part ? bodyAt(part, margin) : ''));
  const present = parts.filter((part) => !!part);
  const areShort = present.every((part) => !spansLines(part) && part.node.layout !== 'block');
  const areLong = parts.every(isLongText);
  const editor = soleEditor(bodies);
  let body = editor === undefined ? undefined : bodies[editor];
  if (areShort) body ??= mergeScalar(merging, parts, bodies);
  const [base, ours, theirs] = parts as [EntryText | undefined, EntryText, EntryText];
  const reformatted = base && [theirs, ours].find((part) => saysTheSame(base, part));
  if (reformatted && !areShort) return asWritten(reformatted === ours ? theirs : ours, margin);
  if (areLong && body === undefined) {
    merging.decided.push(path);
    body = mergeLines(merging, bodies, path);
  }

  // What stands around a body fits only bodies of its own shape.
  const fitsAround = areShort || areLong || present.every(({ node }) => node.layout === 'flow');
  if (body !== undefined && fitsAround) {
    const [lead, beforeComma, tail] = (['lead', 'beforeComma', 'tail'] as const).map((piece) =>
      mergePiece(merging, mergedEntry, piece, margin),
    );
    // An empty value has no space before it.
    const lacksSpace = body && present.some(({ start, end }) => start === end) && /\S$/.test(lead || ours.label);
    return { text: lead + (lacksSpace ? ' ' : '') + body + beforeComma, tail };
  }
  const isOneAddition = !base && isSameData(ours.node.value, theirs.node.value);
  if (isOneAddition) return asWritten(ours, margin);
  merging.decided.push(path);
  return asWritten(clash(merging, path, parts) ?? ours, margin);
}
