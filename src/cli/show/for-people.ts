import { type Change, format, report } from 'deepsmith';
import { patternOf } from '../compare/aliased-secrets.js';
import { type Comparison, changesOf } from '../compare/comparison.js';
import { byIndexes, type Located, locate } from '../compare/locate.js';
import { spellingsOfChange, withSpellingFields } from '../compare/respelt-keys.js';
import { isOpen } from '../compare/tags.js';
import type { Path } from '../data/values.js';

// The library's report and list of changes. They cut what is long, so the command says where the rest is.

const WHOLE = '--format review shows all';

/** True for output in which something has been left out. Text in quotes is the file's own. */
export function isCut(text: string): boolean {
  return text.includes('…') && /…(?! \d+ unchanged)/.test(text.replace(/"(?:[^"\\\n]|\\.)*"/g, ''));
}

/** The library would print the notes on how keys are spelt. */
function dropKeyNotes({ files, values }: Comparison): void {
  const drop = (value: unknown): void => {
    if (!isOpen(value)) return;
    for (const mark of Object.getOwnPropertySymbols(value)) Reflect.deleteProperty(value, mark);
    Object.values(value).forEach(drop);
  };
  if (files[0].reading.keepsBare) values.forEach(drop);
}

/** The library's report, without a word of how to see what it leaves out. */
export function reportOf(comparison: Comparison, shown: { color?: boolean; style?: 'html' }): string {
  const { values, options, redact, spellings } = comparison;
  dropKeyNotes(comparison);
  const respelt = spellings.length ? changesOf(comparison).flatMap(spellingsOfChange) : [];
  const text = withSpellingFields(respelt, () => report(values[0], values[1], { ...options, ...shown, redact }));
  return text.replace(/(?<=… \d+ more changes? not shown); diff returns them all/, '');
}

/** The differences as a tree. */
export function reportText(comparison: Comparison, color: boolean | undefined): string {
  const text = reportOf(comparison, { color });
  return isCut(text) ? `${text}\nThis report is cut short; ${WHOLE}.` : text;
}

/** What a page shows while its folds are closed. Each line of it starts with its row; what is folded follows. */
function visibleText(page: string): string {
  const rows = page.split('\n').map((line) => /<pre.*?<\/pre>/s.exec(line)?.[0] ?? '');
  return rows
    .join('\n')
    .replace(/<[^>]*>/g, '')
    .replaceAll('&quot;', '"');
}

/** The differences as a page, and whether there are any. */
export function reportPage(comparison: Comparison): [text: string, differs: boolean] {
  const page = reportOf(comparison, { style: 'html' });
  const hint = isCut(visibleText(page)) ? `\n<p>This report is cut short; ${WHOLE}.</p>` : '';
  const head = '<!doctype html>\n<meta charset="utf-8">\n<title>Differences</title>\n';
  return [head + page + hint, page !== report(null, null, { style: 'html' })];
}

/** A move by its indexes in the two files, since a key would name the same item twice. */
function withIndexes({ change, paths }: Located): Change {
  if (change.kind !== 'moved') return change;
  const [from, path] = (paths as Path[]).map((own) => change.path.with(-1, own.at(-1)));
  return { kind: 'moved', from, path };
}

/** The differences, one to a line. */
export function changeLines(comparison: Comparison, color: boolean | undefined): string {
  const { values, options, aliased } = comparison;
  // Where items shift, a change has an index that may be of neither file.
  const shifted = options.key || options.arrays ? aliased.map((path) => patternOf(path, true)) : [];
  const redact = comparison.redact && [...new Set([...comparison.redact, ...shifted])];
  dropKeyNotes(comparison);
  let changes = changesOf(comparison);
  if (changes.some(({ kind }) => kind === 'moved')) changes = locate(changes, values).map(withIndexes);
  // The library cannot tell which fields a key of several is made of, and so not whether it is a secret.
  if (redact) changes = changes.map((change) => byIndexes(change, (name) => name.includes(',')));
  return format(changes, { redact, color }).replace(/^.*….*$/gm, (line) =>
    isCut(line) ? `${line}  // cut short; ${WHOLE}` : line,
  );
}
