import {
  aligned,
  type CompareFlags,
  changesOf,
  comparisonOf,
  type FileComparison,
  idlePatterns,
} from '../compare/comparison.js';
import { readSources } from '../files/read.js';
import { deliver, destinationOf } from '../files/write.js';
import type { FormatName } from '../formats/choose.js';
import { changeLines, reportPage, reportText } from '../show/for-people.js';
import { forPrograms } from '../show/for-programs.js';
import { review } from '../show/review.js';
import { wantsColor } from '../show/review-text.js';
import { printable, STATUS, Trouble, warn, withoutQuotes } from '../trouble.js';

/** The formats that people read. The others are for programs. */
const FOR_PEOPLE = ['review', 'report', 'lines', 'html'];

/** What `--format` takes. */
export const DIFF_FORMATS = [...FOR_PEOPLE, 'changes', 'json-patch', 'merge-patch'];

/** The options of `deepsmith diff`. */
export interface DiffFlags extends CompareFlags {
  format?: string;
  color?: boolean;
  input?: FormatName;
  output?: string;
}

function shown(name: string, comparison: FileComparison, color: boolean | undefined): [text: string, differs: boolean] {
  if (name === 'html') return reportPage(comparison);
  if (!FOR_PEOPLE.includes(name)) {
    const [text, differs] = forPrograms(name, comparison);
    return [printable(text), differs];
  }
  const text =
    name === 'review'
      ? review(comparison, color ?? wantsColor())
      : (name === 'lines' ? changeLines : reportText)(comparison, color);
  return [text, text !== ''];
}

/** A review pairs manifests by their names, and a report does not. Yet a terminal must not change the status. */
function reviewInPlaceOfReport(
  comparison: FileComparison,
  color: boolean | undefined,
): [text: string, differs: boolean] {
  const [text] = shown('review', comparison, color);
  if (!changesOf(aligned(comparison)).length) return ['', false];
  return [text || 'The same manifests, in another order; --format report shows it.', true];
}

async function printDifferences(paths: string[], flags: DiffFlags): Promise<number> {
  const destination = destinationOf(flags);
  const isOnTerminal = destination === undefined && process.stdout.isTTY;
  const name = flags.format ?? (isOnTerminal ? 'review' : 'report');
  if (flags.redact && !FOR_PEOPLE.includes(name))
    throw new Trouble(`--redact would spoil --format ${name}; leave those fields out with --ignore`);
  const comparison = comparisonOf(await readSources(paths, flags.input), flags, name !== 'review');
  idlePatterns(comparison, flags).forEach(warn);
  const color = flags.color ?? (destination === undefined ? undefined : false);
  const [text, differs] =
    isOnTerminal && !flags.format ? reviewInPlaceOfReport(comparison, color) : shown(name, comparison, color);
  deliver(destination, text && `${text}\n`);
  return differs ? STATUS.different : STATUS.same;
}

/** Prints the differences between two files, and gives the exit status. */
export async function diffCommand(paths: string[], flags: DiffFlags): Promise<number> {
  try {
    return await printDifferences(paths, flags);
  } catch (error) {
    throw flags.redact ? withoutQuotes(error) : error;
  }
}
