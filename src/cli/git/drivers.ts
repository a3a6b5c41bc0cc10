import { DeepError, report } from 'deepsmith';
import { deliverMerger, MARKER_SIZE } from '../commands/merge3.js';
import { Numeral, readSpelt, toNative } from '../data/numbers.js';
import { isSameData, mapLeaves } from '../data/values.js';
import { edit } from '../edit/edit.js';
import { asVersions, parseFile, readText, type SourceFile } from '../files/read.js';
import { formatNameOf, loadFormat } from '../formats/choose.js';
import { printable, STATUS, Trouble, unlessTrouble } from '../trouble.js';
import { mergeFileWords } from './merge-file.js';
import { git } from './run.js';

// Git's temporary files have no extension, so the format is that of the name that it passes beside them.

async function readVersions(paths: string[], name: string): Promise<SourceFile[]> {
  const format = await loadFormat(formatNameOf(name) ?? 'json');
  const files = await Promise.all(paths.map((path) => readText(path === '-' ? './-' : path, name)));
  return files.map((file) => ({ ...file, format }));
}

/** Says why git's own handling of lines takes over. */
function explainFallback(error: unknown): void {
  if (!(error instanceof Trouble || error instanceof DeepError)) throw error;
  process.stderr.write(`${printable(`deepsmith: ${error.message}; going by lines instead`)}\n`);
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
    const sources = await readVersions(paths, name);
    const [before, after] = asVersions(
      sources.map((file) => parseFile(file, file.format, { number: readSpelt, keepsBare: true })),
    );
    const color = process.env.GIT_PAGER_IN_USE && !process.env.NO_COLOR ? true : undefined;
    const [old, now] = [before, after].map(({ root }) =>
      mapLeaves(root.value, (leaf) => (leaf instanceof Numeral ? toNative(leaf) : leaf)),
    );
    const text = report(old, now, { key, color, symbols: false });
    const isCut = /…(?! \d+ unchanged)/.test(text);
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
