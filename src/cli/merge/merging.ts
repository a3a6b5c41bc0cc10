import type { Format } from '../data/tree.js';
import type { Path } from '../data/values.js';
import type { Part } from '../edit/parts.js';
import { areSame, OURS, type Versions, type Way } from './hunks.js';

/** What has been worked out from three versions, under our version. */
export type Memory = Map<unknown, { versions: unknown[]; result: unknown }>;

/** One pass that joins the source text of three versions. */
export interface Merging {
  way: Way;
  format: Format;
  lineEnd: string;
  /** What tells the items of a list apart. */
  key: string[] | undefined;
  /** Where the texts disagree, in data or otherwise. */
  clashes: Path[];
  /** Where the text decides the value, and not the merge of the data: a clash, or a text that was merged by its lines. */
  decided: Path[];
  /** The passes of one merge share it. */
  memory: Memory;
}

/** An entry of the result: the versions whose text it is made of, and the value that it should have. */
export interface Slot {
  parts: Versions<Part | undefined>;
  value: unknown;
  path: Path;
}

/** The entries of a merged container. */
export interface Lineup {
  slots: Slot[];
  /** Each part that is a version of an entry has that entry's index. Those of one that goes share a number below 0. */
  places: Map<Part, number>;
  isOrderBinding: boolean;
}

/** Notes a conflict, and gives the version that stands in this pass. */
export function clash<Version>(merging: Merging, path: Path, versions: Versions<Version>): Version {
  merging.clashes.push(path);
  return versions[merging.way];
}

/** Works out once for all passes what does not depend on the side that wins. One kind of version has one `compute`. */
export function once<Result>({ memory }: Merging, versions: Versions<unknown>, compute: () => Result): Result {
  const known = memory.get(versions[OURS]);
  if (known && areSame(known.versions, versions)) return known.result as Result;
  const result = compute();
  memory.set(versions[OURS], { versions, result });
  return result;
}
