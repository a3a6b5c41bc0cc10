import { type Change, type CompareOptions, diff, format, patch, report, toJsonPatch, toMergePatch } from 'deepsmith';
import { readNative, readSpelt } from '../data/numbers.js';
import { writeChanges } from '../data/stored.js';
import { asVersions, readFiles } from '../files/read.js';
import { deliver, destinationOf } from '../files/write.js';
import type { FormatName } from '../formats/choose.js';
import { printJson } from '../formats/json-printer.js';
import { printable, STATUS, Trouble } from '../trouble.js';

/** The formats that people read. The others are for programs. */
const FOR_PEOPLE = ['report', 'lines', 'html'];

/** What `--format` takes. */
export const DIFF_FORMATS = [...FOR_PEOPLE, 'changes', 'json-patch', 'merge-patch'];

/** The options of `deepsmith diff`. */
export interface DiffFlags extends Pick<CompareOptions, 'arrays'> {
  format: string;
  key?: string[];
  ignore?: string[];
  only?: string[];
  redact?: string[];
  tolerance?: number;
  color?: boolean;
  input?: FormatName;
  output?: string;
}

function forPrograms(name: string, before: unknown, changes: Change[]): string {
  if (name === 'changes') return printable(writeChanges(changes));
  const value = name === 'json-patch' ? toJsonPatch(changes) : toMergePatch(before, patch(before, changes));
  return printable(printJson(value, { colon: ': ', indent: '  ' }));
}

function page(fragment: string): string {
  return `<!doctype html>\n<meta charset="utf-8">\n<title>Differences</title>\n${fragment}`;
}

/** Prints the differences between two files, and gives the exit status. */
export async function diffCommand(paths: string[], flags: DiffFlags): Promise<number> {
  const { key, ignore, only, redact, tolerance, format: name } = flags;
  const isForPeople = FOR_PEOPLE.includes(name);
  if (redact && !isForPeople)
    throw new Trouble(`--redact would spoil --format ${name}; leave those fields out with --ignore`);
  const destination = destinationOf(flags);
  const number = isForPeople || tolerance ? readNative : readSpelt;
  const files = await readFiles(paths, flags.input, { number, valuesOnly: true });
  const [before, after] = (isForPeople ? asVersions(files) : files).map(({ root }) => root.value);
  const options: CompareOptions = { key, ignore, only, tolerance, arrays: flags.arrays, symbols: false };
  const shown = { redact, color: flags.color ?? (destination === undefined ? undefined : false) };

  let text = name === 'report' ? report(before, after, { ...options, ...shown }) : '';
  const changes = name === 'report' ? [] : diff(before, after, { ...options, keyedPaths: true });
  if (name === 'lines') text = format(changes, shown);
  if (name === 'html') text = page(report(before, after, { ...options, redact, style: 'html' }));
  if (!isForPeople) text = forPrograms(name, before, changes);
  deliver(destination, text && `${text}\n`);
  const differs = name === 'report' ? text !== '' : changes.length > 0;
  return differs ? STATUS.different : STATUS.same;
}
