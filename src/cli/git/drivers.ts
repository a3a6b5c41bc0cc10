import { DeepError } from 'deepsmith';
import { deliverMerger, MARKER_SIZE } from '../commands/merge3.js';
import { comparisonOf } from '../compare/comparison.js';
import { isSameData } from '../data/values.js';
import { edit } from '../edit/edit.js';
import { readText, type SourceFile, withFormats } from '../files/read.js';
import { reportOf } from '../show/for-people.js';
import { printable, STATUS, Trouble, unlessTrouble, warn } from '../trouble.js';
import { mergeFileWords } from './merge-file.js';
import { git } from './run.js';

/** Git's temporary files have no extension, so the name that it passes beside them counts. */
async function readVersions(paths: string[], name: string): Promise<SourceFile[]> {
  const files = await Promise.all(paths.map((path) => readText(path === '-' ? './-' : path, name)));
  return withFormats(
    files,
    paths.map(() => name),
  );
}

/** Says why git's own handling of lines takes over. */
function explainFallback(error: unknown): void {
  if (!(error instanceof Trouble || error instanceof DeepError)) throw error;
  warn(`${error.message}; going by lines instead`);
}

/** Git's merge driver. It leaves the result in our file. One that merely failed would leave no markers. */
export async function mergeDriver(
  [base, ours, theirs, size, name]: string[],
  { key, conflictStatus = STATUS.different }: { key?: string[]; conflictStatus?: number },
): Promise<number> {
  const markerSize = Number(size) || MARKER_SIZE;
  let status: number | null;
  try {
    status = deliverMerger(ours, await readVersions([base, ours, theirs], name), { key, markerSize });
  } catch (error) {
    explainFallback(error);
    ({ status } = git([...mergeFileWords(markerSize), ours, base, theirs], true));
  }
  return status === 0 ? STATUS.same : conflictStatus;
}

/** The report on two versions, and whether it tells all. A new or deleted file has none. */
async function reportOn(paths: string[], name: string, key: string[] | undefined): Promise<[string, boolean]> {
  if (paths.includes('/dev/null')) return ['', false];
  try {
    const comparison = comparisonOf(await readVersions(paths, name), { key }, false);
    const [before, after] = comparison.files;
    const { text, isCut } = reportOf(comparison, {
      color: process.env.GIT_PAGER_IN_USE && !process.env.NO_COLOR ? true : undefined,
    });
    const hasOneEncoding = isSameData(before.encoding, after.encoding);
    const isAllData = (): boolean => unlessTrouble(() => edit(before, after.root.value, key).text) === after.text;
    return [text, !isCut && hasOneEncoding && isAllData()];
  } catch (error) {
    explainFallback(error);
    return ['', false];
  }
}

/** Git gives a dot as the mode of a file that is not there. */
function changeOfMode(old: string, now: string): string {
  if (old === '.') return `new file mode ${now}`;
  if (now === '.') return `deleted file mode ${old}`;
  return old === now ? '' : `old mode ${old}\nnew mode ${now}`;
}

function changedLines(old: string, now: string): string {
  const { stdout } = git(['diff', '--no-index', '--no-ext-diff', '--no-color', '--', old, now]);
  const hunks = /^(?:@@|Binary).*/ms.exec(stdout)?.[0] ?? '';
  return printable(hunks.replaceAll('\r\n', '\n')).replaceAll('\\u0009', '\t').trimEnd();
}

/**
 * Git's diff driver. It gets one argument for an unmerged file, seven for a changed one and nine for a renamed one.
 * The changed lines follow the report wherever that does not tell all.
 */
export async function diffDriver(
  [name, old, , oldMode, now, , newMode, newName = name]: string[],
  { key }: { key?: string[] },
): Promise<number> {
  if (now === undefined) {
    process.stdout.write(`${printable(`* Unmerged path ${name}`)}\n`);
    return STATUS.same;
  }
  const [text, tellsAll] = await reportOn([old, now], newName, key);
  const modes = changeOfMode(oldMode, newMode);
  const heading = printable(`deepsmith diff a/${name} b/${newName}`);
  process.stdout.write(
    `${[heading, modes, text, tellsAll ? '' : changedLines(old, now)].filter(Boolean).join('\n')}\n`,
  );
  // Any other status would make git stop.
  return STATUS.same;
}
