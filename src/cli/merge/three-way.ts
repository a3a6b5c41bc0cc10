import { type Conflict, diff, get, merge3 } from 'deepsmith';
import { asVersions } from '../data/documents.js';
import { addJoinedKeys, keyOf } from '../data/item-keys.js';
import { readNative, readSpelt } from '../data/numbers.js';
import type { ParseSettings } from '../data/tree.js';
import { pathText } from '../data/values.js';
import { edit } from '../edit/edit.js';
import { lineEndOf } from '../edit/lines.js';
import { type DataFile, ifParses, parseFile, type SourceFile } from '../files/read.js';
import { conflictStyle, mergeByLines } from '../git/merge-file.js';
import { unlessTrouble } from '../trouble.js';
import { differsOnlyByAliases } from './aliases.js';
import { carryEdits, type MergedData } from './carry.js';
import { each, preferChanged, type Versions } from './hunks.js';
import { type Rivals, withMarkers } from './markers.js';
import { isInLongText } from './wholes.js';

/** The outcome of merging two versions of a file. */
export interface MergeOutcome {
  text: string;
  /** Where the sides disagree, for a message. */
  conflicts: string[];
  /** What is amiss with a clean result. */
  warning?: string;
}

/** The options of a merge. */
export interface MergeSettings {
  key: string[] | undefined;
  markerSize: number;
}

/** The text is carried over, so a number need not know its spelling. */
const READING: ParseSettings = { number: readNative, keepsBare: true };

/** The versions in our format. One in another format is written as an edit of its nearest relative. */
function inOurFormat(sources: Versions<SourceFile>, key: string[] | undefined): Versions<SourceFile> {
  const { format } = sources[1];
  if (sources.every((source) => source.format === format)) return sources;
  const [base, ours, theirs] = asVersions(
    sources.map((source) => parseFile(source, source.format, { number: readSpelt })),
  );
  const rewrite = (file: DataFile, model: DataFile): DataFile =>
    file.format === format ? file : edit(model, file.root.value, key);
  const ourBase = rewrite(base, ours);
  return [ourBase, ours, rewrite(theirs, ourBase)];
}

/** True for the base of a file that both sides add. */
function isEmpty({ text }: SourceFile): boolean {
  return !/^(?![ \t]*(#|\/\/)).*\S/m.test(text);
}

function mergeData(sources: Versions<SourceFile>, key: string[] | undefined, parsing: ParseSettings): MergedData {
  const lineEnd = preferChanged(each(sources, ({ text }) => /\r\n|\r|\n/.exec(text)?.[0])) ?? '\n';
  const parsed = sources.slice(Number(isEmpty(sources[0]))).map((source) => {
    const text = lineEndOf(source.text) === lineEnd ? source.text : source.text.replace(/\r\n|\r|\n/g, lineEnd);
    return parseFile({ ...source, text }, source.format, parsing);
  });
  const [theirs, ours, base] = asVersions(parsed).reverse();
  const baseValue = base ? base.root.value : Array.isArray(ours.root.value) ? [] : {};
  addJoinedKeys([baseValue, ours.root.value, theirs.root.value], key);
  const options = { key, mergeArrays: true, symbols: false };
  return {
    files: [base, ours, theirs],
    lineEnd,
    options,
    ...merge3(baseValue, ours.root.value, theirs.root.value, options),
  };
}

/** True for a conflict in a list whose items a key tells apart. One in a text of several lines is for lines to judge. */
function isFoundByKey(conflict: Conflict, { value, options: { key = [] } }: MergedData): boolean {
  if (isInLongText(conflict)) return false;
  const { path, ours } = conflict;
  const depth = path.findLastIndex((step) => typeof step === 'number');
  const list = Array.isArray(ours) ? ours : depth < 0 ? undefined : get(value, path.slice(0, depth));
  return Array.isArray(list) && key.some((name) => list.every((item) => keyOf(item, name) !== undefined));
}

function marked(rivals: Omit<Rivals, 'base'>, conflicts: string[], size: number, base?: () => string): MergeOutcome {
  const style = conflictStyle();
  const shown = { ...rivals, base: style === 'merge' ? undefined : base?.() };
  return { text: withMarkers(shown, { size, style }), conflicts };
}

/** A clean merge by lines stands, unless the data say otherwise. It is `undefined` if a key finds a conflict. */
function judge(byLines: DataFile, data: MergedData, { key, markerSize }: MergeSettings): MergeOutcome | undefined {
  const clean = { text: byLines.text, conflicts: [] };
  if (data.conflicts.length) return data.conflicts.some((conflict) => isFoundByKey(conflict, data)) ? undefined : clean;
  const [, ours, theirs] = data.files;
  const [, result] = asVersions([ours, byLines]);
  const differences = diff(data.value, result.root.value, { symbols: false, arrays: 'align' });
  if (!differences.length) return clean;
  const parsing = { ...result.parsing, valuesOnly: false, asStream: result.root.layout === 'stream' };
  const withPlaces = unlessTrouble(() => parseFile(result, result.format, parsing));
  const versions = data.files.filter((file) => !!file);
  if (withPlaces && differsOnlyByAliases(data.value, withPlaces, versions)) return clean;
  const byData = withPlaces && unlessTrouble(() => edit(withPlaces, data.value, key));
  const rivals: Rivals = byData
    ? { ours: byData.text, theirs: byLines.text, labels: ['merged by data', 'merged by lines'] }
    : { ours: ours.text, theirs: theirs.text };
  return marked(
    rivals,
    differences.map(({ path }) => pathText(path)),
    markerSize,
  );
}

/** The outcome of a clean merge by lines; `undefined` if its text does not parse or must give way. */
function acceptLines(text: string, sources: Versions<SourceFile>, settings: MergeSettings): MergeOutcome | undefined {
  const parsing = { ...READING, valuesOnly: true };
  const strict = ifParses({ ...sources[1], parsing }, text);
  const result = strict ?? ifParses({ ...sources[1], parsing: { ...parsing, takesRepeats: true } }, text);
  if (!result) return undefined;
  // A side may have mended a file that did not parse.
  const data = unlessTrouble(() => mergeData(sources, settings.key, parsing));
  const merger = data ? judge(result, data, settings) : { text, conflicts: [] };
  return merger && !strict ? { ...merger, warning: 'a key is now there twice, with one value; remove one' } : merger;
}

/**
 * Our file with their edits. Git's merge by lines comes first, and is checked against the data. Where lines conflict,
 * the source text is joined entry by entry. What remains has both versions between markers.
 */
export function mergeFiles(given: Versions<SourceFile>, settings: MergeSettings): MergeOutcome {
  const { key, markerSize } = settings;
  const sources = inOurFormat(given, key);
  const byLines = mergeByLines(
    sources.map(({ text }) => text),
    markerSize,
  );
  const accepted = byLines?.isClean && acceptLines(byLines.text, sources, settings);
  if (accepted) return accepted;

  const data = mergeData(sources, key, READING);
  const carried = carryEdits(data);
  if (carried && !carried.conflicts.length) return { text: carried.ours, conflicts: [] };
  if (carried) return marked(carried, carried.conflicts, markerSize, carried.base);
  const conflicts = data.conflicts.length
    ? data.conflicts.map(({ path }) => pathText(path))
    : ['lines that cannot be joined safely'];
  if (byLines && !byLines.isClean) return { text: byLines.text, conflicts };
  const [base, ours, theirs] = data.files;
  return marked({ ours: ours.text, theirs: theirs.text }, conflicts, markerSize, () => base?.text ?? '');
}
