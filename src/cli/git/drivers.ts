import { DeepError, report } from 'deepsmith';
import { deliverMerger, MARKER_SIZE } from '../commands/merge3.js';
import { readNative, readSpelt } from '../data/numbers.js';
import type { Reading } from '../data/tree.js';
import { asVersions, type DataFile, parseFile, readText } from '../files/read.js';
import { formatNameOf, loadFormat } from '../formats/choose.js';
import { printable, STATUS, Trouble } from '../trouble.js';
import { git } from './run.js';

// Git's temporary files have no extension, so the format is that of the name that it passes beside them.

async function readVersions(paths: string[], name: string, reading: Reading): Promise<DataFile[]> {
  const format = await loadFormat(formatNameOf(name) ?? 'json');
  const files = await Promise.all(paths.map((path) => readText(path === '-' ? './-' : path, name)));
  return files.map((file) => parseFile(file, format, reading));
}

/** Says why git's own handling of lines takes over. */
function explainFallback(error: unknown): void {
  if (!(error instanceof Trouble || error instanceof DeepError)) throw error;
  process.stderr.write(`${printable(`deepsmith: ${error.message}; going by lines instead`)}\n`);
}

/** Git's merge driver. It leaves the result in our file. One that merely failed would leave no markers. */
export async function mergeDriver(
  [base, ours, theirs, size, name]: string[],
  { key }: { key?: string[] },
): Promise<number> {
  const markerSize = Number(size) || MARKER_SIZE;
  try {
    return deliverMerger(ours, await readVersions([base, ours, theirs], name, { number: readSpelt }), key, markerSize);
  } catch (error) {
    explainFallback(error);
    const labels = ['ours', 'base', 'theirs'].flatMap((label) => ['-L', label]);
    const { status } = git(['merge-file', ...labels, `--marker-size=${markerSize}`, '--', ours, base, theirs], true);
    return status === 0 ? STATUS.same : STATUS.different;
  }
}

/** The report on two versions. It is empty where lines tell more: for a new or deleted file, or the same data. */
async function reportOn(paths: string[], name: string, key: string[] | undefined): Promise<string> {
  if (paths.includes('/dev/null')) return '';
  try {
    const versions = asVersions(await readVersions(paths, name, { number: readNative, valuesOnly: true }));
    const [before, after] = versions.map(({ root }) => root.value);
    const color = process.env.GIT_PAGER_IN_USE && !process.env.NO_COLOR ? true : undefined;
    return report(before, after, { key, color, symbols: false });
  } catch (error) {
    explainFallback(error);
    return '';
  }
}

/** Git's diff driver. It gets one argument for an unmerged file, seven for a changed one and nine for a renamed one. */
export async function diffDriver(
  [name, old, , , now, , , newName = name]: string[],
  { key }: { key?: string[] },
): Promise<number> {
  if (now === undefined) {
    process.stdout.write(`${printable(`* Unmerged path ${name}`)}\n`);
    return STATUS.same;
  }
  let text = await reportOn([old, now], newName, key);
  if (!text) {
    const { stdout } = git(['diff', '--no-index', '--no-ext-diff', '--no-color', '--', old, now]);
    text = printable(stdout.replace(/^.*?^(?=@@|Binary)/ms, '').replaceAll('\r\n', '\n'))
      .replaceAll('\\u0009', '\t')
      .trimEnd();
  }
  process.stdout.write(`${printable(`deepsmith diff a/${name} b/${newName}`)}\n${text}\n`);
  // Any other status would make git stop.
  return STATUS.same;
}
