import { type Change, format, report } from 'deepsmith';
import { patternOf } from '../compare/aliased-secrets.js';
import { changesOf, type FileComparison } from '../compare/comparison.js';
import { byIndexes, type Located, locate } from '../compare/locate.js';
import { spellingsOfChange, withSpellingFields } from '../compare/respelt-keys.js';
import { isOpen } from '../compare/tags.js';
import type { DataPath } from '../data/values.js';

// The library's report and list of changes. They cut what is long, so the command says where the rest is.

const WHOLE = '--format review shows all';

/** Under this option the library hands over each line that it has cut short, before it prints them. */
const ON_CUT = Symbol.for('deepsmith.onCut');

/** What can be changed in such a line. */
interface CutLine {
  note?: string;
  /** It names a function of the library. */
  advice?: string;
}

/** The library would print the notes on how keys are spelt. */
function dropKeyNotes({ files, values }: FileComparison): void {
  const drop = (value: unknown): void => {
    if (!isOpen(value)) return;
    for (const mark of Object.getOwnPropertySymbols(value)) Reflect.deleteProperty(value, mark);
    Object.values(value).forEach(drop);
  };
  if (files[0].parsing.keepsBare) values.forEach(drop);
}

/** The library's report without its advice, and whether it leaves something out. */
export function reportOf(
  comparison: FileComparison,
  shown: { color?: boolean; style?: 'html' },
): { text: string; isCut: boolean } {
  const { values, options, redact, spellings } = comparison;
  dropKeyNotes(comparison);
  const respelt = spellings.length ? changesOf(comparison).flatMap(spellingsOfChange) : [];
  let isCut = false;
  const onCut = (line: CutLine): void => {
    isCut = true;
    line.advice = undefined;
  };
  const all = { ...options, ...shown, redact, [ON_CUT]: onCut };
  const text = withSpellingFields(respelt, () => report(values[0], values[1], all));
  return { text, isCut };
}

/** The differences as a tree. */
export function reportText(comparison: FileComparison, color: boolean | undefined): string {
  const { text, isCut } = reportOf(comparison, { color });
  return isCut ? `${text}\nThis report is cut short; ${WHOLE}.` : text;
}

/** The differences as a page, and whether there are any. */
export function reportPage(comparison: FileComparison): [text: string, differs: boolean] {
  const { text: page, isCut } = reportOf(comparison, { style: 'html' });
  const hint = isCut ? `\n<p>This report is cut short; ${WHOLE}.</p>` : '';
  const head = '<!doctype html>\n<meta charset="utf-8">\n<title>Differences</title>\n';
  return [head + page + hint, page !== report(null, null, { style: 'html' })];
}

/** A move by its indexes in the two files, since a key would name the same item twice. */
function withIndexes({ change, paths }: Located): Change {
  if (change.kind !== 'moved') return change;
  const [from, path] = (paths as DataPath[]).map((own) => change.path.with(-1, own.at(-1)));
  return { kind: 'moved', from, path };
}

/** The differences, one to a line. */
export function changeLines(comparison: FileComparison, color: boolean | undefined): string {
  const { values, options, aliased } = comparison;
  // Where items shift, a change has an index that may be of neither file.
  const shifted = options.key || options.arrays ? aliased.map((path) => patternOf(path, true)) : [];
  const redact = comparison.redact && [...new Set([...comparison.redact, ...shifted])];
  dropKeyNotes(comparison);
  let changes = changesOf(comparison);
  if (changes.some(({ kind }) => kind === 'moved')) changes = locate(changes, values).map(withIndexes);
  // The library cannot tell which fields a key of several is made of, and so not whether it is a secret.
  if (redact) changes = changes.map((change) => byIndexes(change, (name) => name.includes(',')));
  const onCut = (line: CutLine): void => {
    line.note = `${line.note ? `${line.note}  // ` : ''}cut short; ${WHOLE}`;
  };
  const all = { redact, color, [ON_CUT]: onCut };
  return format(changes, all);
}
