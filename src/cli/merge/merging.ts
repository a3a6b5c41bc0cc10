import type { Format } from '../data/tree.js';
import type { Path } from '../data/values.js';
import type { Part } from '../edit/parts.js';
import type { Versions, Way } from './hunks.js';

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
