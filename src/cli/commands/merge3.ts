import { encodeText } from '../files/encoding.js';
import { readSources, type SourceFile } from '../files/read.js';
import { deliver, destinationOf, type OutputOptions } from '../files/write.js';
import type { FormatName } from '../formats/choose.js';
import { each, preferChanged, type Versions } from '../merge/hunks.js';
import { type MergeSettings, mergeFiles } from '../merge/three-way.js';
import { printable, STATUS } from '../trouble.js';

/** The options of `deepsmith merge3`. */
export interface Merge3Flags extends OutputOptions {
  key?: string[];
  input?: FormatName;
}

/** The length of git's conflict markers, unless an attribute sets another. */
export const MARKER_SIZE = 7;

/** Merges three files into a destination, names the conflicts, and gives the exit status. */
export function deliverMerger(destination: string | undefined, sources: SourceFile[], settings: MergeSettings): number {
  const files = sources as Versions<SourceFile>;
  const { text, conflicts, warning } = mergeFiles(files, settings);
  const [, { name }] = files;
  const encoding = {
    name: preferChanged(each(files, (file) => file.encoding.name)),
    hasMark: preferChanged(each(files, (file) => file.encoding.hasMark)),
  };
  deliver(destination, encodeText(text, encoding));
  const messages = [...conflicts.map((place) => `conflict at ${place}`), ...(warning ? [warning] : [])];
  for (const message of messages) process.stderr.write(`${printable(`${name}: ${message}`)}\n`);
  return conflicts.length ? STATUS.different : STATUS.same;
}

/** Writes our file with their edits. */
export async function merge3Command(paths: string[], flags: Merge3Flags): Promise<number> {
  const destination = destinationOf(flags, paths[1]);
  return deliverMerger(destination, await readSources(paths, flags.input), { key: flags.key, markerSize: MARKER_SIZE });
}
