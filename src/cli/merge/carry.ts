import { type Change, type Conflict, diff, type Merge3Options, merge3, patch } from 'deepsmith';
import { type DataPath, pathText } from '../data/values.js';
import { essenceOf, partOfFile } from '../edit/parts.js';
import { type DataFile, ifParses } from '../files/read.js';
import { mergeEntry } from './containers.js';
import { BASE, each, OURS, THEIRS, type Versions, type Winner } from './hunks.js';
import type { Memory, TextMerge } from './merging.js';
import type { Span } from './stretches.js';
import { wholesOf } from './wholes.js';

/** Three versions of a file with one line end, and the merge of their data. An empty base is `undefined`. */
export interface MergedData {
  files: [base: DataFile | undefined, ours: DataFile, theirs: DataFile];
  lineEnd: string;
  options: Merge3Options & { key?: string[] };
  value: unknown;
  conflicts: Conflict[];
}

/** The text of a merge in which one version wins every conflict. */
interface Pass extends TextMerge {
  text: string;
  value: unknown;
}

/** The merged text as each side would have it, and where the two differ. */
export interface Carried {
  ours: string;
  theirs: string;
  /** The text with the base's lines in those places. It takes a pass of its own. */
  base(): string;
  conflicts: string[];
  /** For each side, the parts of its text that no marker may cut. */
  wholes: Span[][];
}

/** A test for the paths that are one of `paths`, or with `isStrict` only those that lie below one. */
function within(paths: readonly (readonly unknown[])[], isStrict = false): (path: readonly unknown[]) => boolean {
  const known = new Set(paths.map((path) => JSON.stringify(path)));
  return (path) =>
    Array.from({ length: path.length + Number(!isStrict) }).some((_, depth) =>
      known.has(JSON.stringify(path.slice(0, depth))),
    );
}

/** The merged value as it would be if another version than ours had won every conflict. */
function valueIf(winner: Winner, { value, conflicts, options }: MergedData): unknown {
  if (winner === OURS) return value;
  const isInside = within(
    conflicts.map(({ path }) => path),
    true,
  );
  const changes = conflicts
    .filter(({ path }) => !isInside(path))
    .map(({ path, base, ours, theirs }): Change => {
      const winning = winner === BASE ? base : theirs;
      if (winning === undefined) return { kind: 'removed', path, oldValue: ours };
      if (ours === undefined) return { kind: 'added', path, value: winning };
      // A list has their other edits and ours too. An item that may be another one is taken whole.
      const isJoined = winner === THEIRS && Array.isArray(theirs) && typeof path.at(-1) !== 'number';
      return {
        kind: 'modified',
        path,
        value: isJoined ? merge3(base, theirs, ours, options).value : winning,
        oldValue: ours,
      };
    });
  return patch(value, changes.reverse(), { force: true });
}

/** Makes the passes over three files. */
function passesOver(data: MergedData): (winner: Winner) => Pass {
  const { files, lineEnd, options } = data;
  const parts = each(files as Versions<DataFile | undefined>, (file) => file && partOfFile(file.text, file.root));
  const memory: Memory = new Map();
  return (winner) => {
    const merging: TextMerge = {
      winner,
      lineEnd,
      format: files[OURS].format,
      key: options.key,
      clashes: [],
      decided: [],
      memory,
    };
    const value = valueIf(winner, data);
    const { text, tail } = mergeEntry(merging, { parts, value, path: [] }, '');
    return { ...merging, text: text + tail, value };
  };
}

/** The file that a pass has written, if it holds the value that it should. */
function checked(
  { text, value, decided }: Pass,
  { files: [, ours, theirs], conflicts }: MergedData,
): DataFile | undefined {
  const parsing = { ...ours.parsing, valuesOnly: !conflicts.length, asStream: ours.root.layout === 'stream' };
  const file = [ours, theirs].find((side) => side.text === text) ?? ifParses({ ...ours, parsing }, text);
  const isDecided = within(decided);
  return file && diff(value, file.root.value, { symbols: false }).every(({ path }) => isDecided(path))
    ? file
    : undefined;
}

/** True when every comment and anchor that a side has written is in a result. */
function keepsRemarks([base, ours, theirs]: MergedData['files'], results: DataFile[]): boolean {
  const known = new Set([base, ...results].flatMap((file) => file?.remarks ?? []).map(essenceOf));
  return [...ours.remarks, ...theirs.remarks].every((remark) => known.has(essenceOf(remark)));
}

/** Joins the source text of both sides. It is `undefined` unless the result parses to the merged data and loses no remark. */
export function carryEdits(data: MergedData): Carried | undefined {
  const pass = passesOver(data);
  const ours = pass(OURS);
  const isDecided = within(ours.decided);
  const open: DataPath[] = [
    ...data.conflicts.map(({ path }) => path as DataPath).filter((path) => !isDecided(path)),
    ...ours.clashes,
  ];
  const passes = open.length ? [ours, pass(THEIRS)] : [ours];
  const results = passes.map((each) => checked(each, data)).filter((file) => !!file);
  const theirs = passes[passes.length - 1];
  const hidesConflict = open.length > 0 && ours.text.trimEnd() === theirs.text.trimEnd();
  if (results.length < passes.length || hidesConflict || !keepsRemarks(data.files, results)) return undefined;
  const base = (): string => (data.files[BASE] ? pass(BASE).text : '');
  const wholes = results.map(({ root }) => wholesOf(root, data.conflicts));
  return { wholes, ours: ours.text, theirs: theirs.text, base, conflicts: [...new Set(open.map(pathText))] };
}
