import { readSpelt } from '../data/numbers.js';
import { mergeFiles } from '../edit/three-way.js';
import { encodeText } from '../files/encoding.js';
import { type DataFile, readFiles } from '../files/read.js';
import { deliver, destinationOf, type OutputOptions } from '../files/write.js';
import type { FormatName } from '../formats/choose.js';
import { printable, STATUS } from '../trouble.js';

/** The options of `deepsmith merge3`. */
export interface Merge3Flags extends OutputOptions {
  key?: string[];
  input?: FormatName;
}

/** The length of git's conflict markers, unless an attribute sets another. */
export const MARKER_SIZE = 7;

/** Merges three files into a destination, names the conflicts, and gives the exit status. */
export function deliverMerger(
  destination: string | undefined,
  files: DataFile[],
  key: string[] | undefined,
  markerSize: number,
): number {
  const { text, conflicts } = mergeFiles(files, key, markerSize);
  const [, { name, encoding }] = files;
  deliver(destination, encodeText(text, encoding));
  for (const place of conflicts) process.stderr.write(`${printable(`${name}: conflict at ${place}`)}\n`);
  return conflicts.length ? STATUS.different : STATUS.same;
}

/** Writes our file with their edits. */
export async function merge3Command(paths: string[], flags: Merge3Flags): Promise<number> {
  const destination = destinationOf(flags, paths[1]);
  return deliverMerger(destination, await readFiles(paths, flags.input, { number: readSpelt }), flags.key, MARKER_SIZE);
}
