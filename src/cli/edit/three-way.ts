import { type Change, type Conflict, equal, type Merge3Options, merge3, patch } from 'deepsmith';
import { isFields, pathText } from '../data/values.js';
import { asVersions, type DataFile, withText } from '../files/read.js';
import { TextFault } from '../trouble.js';
import { edit } from './edit.js';
import { lineEndOf, linesOf } from './lines.js';
import { withMarkers } from './markers.js';

/** The outcome of merging two versions of a file. */
export interface Merger {
  text: string;
  /** Where the sides disagree, for a message. */
  conflicts: string[];
}

/** The value with each key that only `theirs` has behind the key that it follows there. */
function inTheirOrder(value: unknown, ours: unknown, theirs: unknown): unknown {
  const areObjects = isFields(value) && isFields(ours) && isFields(theirs);
  if (value === ours || !areObjects) return value;
  const followers = new Map<string | undefined, string[]>([[undefined, []]]);
  let leader: string | undefined;
  for (const key of Object.keys(theirs)) {
    if (Object.hasOwn(ours, key)) leader = key;
    if (leader === key) followers.set(key, []);
    else followers.get(leader)?.push(key);
  }
  const keys = [undefined, ...Object.keys(ours)].flatMap((key) => [
    ...(key === undefined ? [] : [key]),
    ...(followers.get(key) ?? []),
  ]);
  return Object.fromEntries(
    keys
      .filter((key) => Object.hasOwn(value, key))
      .map((key) => [key, inTheirOrder(value[key], ours[key], theirs[key])]),
  );
}

/** The merged value as it would be if they had won every conflict. */
function theirWay(merged: unknown, conflicts: Conflict[], options: Merge3Options): unknown {
  const paths = new Set(conflicts.filter(({ ours }) => Array.isArray(ours)).map(({ path }) => JSON.stringify(path)));
  const isOutermost = ({ path }: Conflict): boolean =>
    !path.some((_, depth) => paths.has(JSON.stringify(path.slice(0, depth))));
  const changes = conflicts.filter(isOutermost).map(({ path, base, ours, theirs }): Change => {
    if (theirs === undefined) return { kind: 'removed', path, oldValue: ours };
    if (ours === undefined) return { kind: 'added', path, value: theirs };
    return { kind: 'modified', path, value: merge3(base, theirs, ours, options).value, oldValue: ours };
  });
  return patch(merged, changes.reverse(), { force: true });
}

function holds(file: DataFile, text: string): DataFile | undefined {
  try {
    const candidate = withText(file, text);
    return equal(candidate.root.value, file.root.value) ? candidate : undefined;
  } catch (error) {
    if (error instanceof TextFault) return undefined;
    throw error;
  }
}

/**
 * Brings in their edits to comments and anchors. Once all three versions hold the merged value, those are all that
 * differs, and lines can merge them. It gives a second text where that does not work out.
 */
function withTheirRemarks(
  merged: DataFile,
  [base, ours, theirs]: DataFile[],
  key: string[] | undefined,
): [DataFile, string?] {
  const mixesFormats = base.format !== ours.format || theirs.format !== ours.format;
  if (mixesFormats || equal(base.remarks, theirs.remarks)) return [merged];
  const lineEnd = lineEndOf(merged.text);
  const [old, mine, other] = [base, merged, theirs].map((file) =>
    linesOf(edit(file, merged.root.value, key).text.replace(/\r\n|\r|\n/g, lineEnd)),
  );
  const { value, conflicts } = merge3(old, mine, other, { mergeArrays: true });
  const result = holds(merged, value.join('')) ?? merged;
  const known = new Set([...base.remarks, ...result.remarks]);
  const losesRemark =
    (result === merged || conflicts.length > 0) && theirs.remarks.some((remark) => !known.has(remark));
  return losesRemark ? [result, merge3(old, other, mine, { mergeArrays: true }).value.join('')] : [result];
}

/** Our file with their edits. Where they conflict, it has both versions between markers of `markerSize` characters. */
export function mergeFiles(files: DataFile[], key: string[] | undefined, markerSize: number): Merger {
  const versions = asVersions(files);
  const [base, ours, theirs] = versions.map(({ root }) => root.value);
  const options = { key, mergeArrays: true, symbols: false };
  const { value, conflicts } = merge3(base, ours, theirs, options);
  const [merged, rivalText] = withTheirRemarks(
    edit(versions[1], inTheirOrder(value, ours, theirs), key),
    versions,
    key,
  );
  if (!conflicts.length && !rivalText) return { text: merged.text, conflicts: [] };
  const rival = (rivalText && holds(merged, rivalText)) || merged;
  const theirText = conflicts.length
    ? edit(rival, inTheirOrder(theirWay(value, conflicts, options), value, theirs), key).text
    : rivalText;
  return {
    text: withMarkers(merged.text, theirText as string, markerSize),
    conflicts: [...conflicts.map(({ path }) => pathText(path)), ...(rivalText ? ['a comment'] : [])],
  };
}
