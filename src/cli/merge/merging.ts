import type { Format } from '../data/tree.js';
import type { DataPath } from '../data/values.js';
import type { EntryText } from '../edit/parts.js';
import { areSame, OURS, type Versions, type Winner } from './hunks.js';

/** What has been worked out from three versions, under our version. */
export type Memory = Map<unknown, { versions: unknown[]; result: unknown }>;

/** One pass that joins the source text of three versions. */
export interface TextMerge {
  winner: Winner;
  format: Format;
  lineEnd: string;
  /** What tells the items of a list apart. */
  key: string[] | undefined;
  /** Where the texts disagree, in data or otherwise. */
  clashes: DataPath[];
  /** Where the text decides the value, and not the merge of the data: a clash, or a text that was merged by its lines. */
  decided: DataPath[];
  /** The passes of one merge share it. */
  memory: Memory;
}

/** An entry of the result: the versions whose text it is made of, and the value that it should have. */
export interface MergedEntry {
  parts: Versions<EntryText | undefined>;
  value: unknown;
  path: DataPath;
}

/** The entries of a merged container. */
export interface Lineup {
  mergedEntries: MergedEntry[];
  /** Each part that is a version of an entry has that entry's index. Those of one that goes share a number below 0. */
  places: Map<EntryText, number>;
  isOrderBinding: boolean;
}

/** Notes a conflict, and gives the version that stands in this pass. */
export function clash<Version>(merging: TextMerge, path: DataPath, versions: Versions<Version>): Version {
  merging.clashes.push(path);
  return versions[merging.winner];
}

/** Works out once for all passes what does not depend on the side that wins. One kind of version has one `compute`. */
export function once<Result>({ memory }: TextMerge, versions: Versions<unknown>, compute: () => Result): Result {
  const known = memory.get(versions[OURS]);
  if (known && areSame(known.versions, versions)) return known.result as Result;
  const result = compute();
  memory.set(versions[OURS], { versions, result });
  return result;
}
