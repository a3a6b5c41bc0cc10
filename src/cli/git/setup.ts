import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lineEndOf, linesOf } from '../edit/lines.js';
import { writeWhole } from '../files/write.js';
import { EXTENSIONS, formatNameOf } from '../formats/choose.js';
import { printable, STATUS, Trouble } from '../trouble.js';
import { git } from './run.js';

const PATTERNS = Object.values(EXTENSIONS).flatMap((extensions) => extensions.map((extension) => `*.${extension}`));

function shellWord(word: string): string {
  return /^[\w./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function settingsFor(key: string[]): [name: string, value: string][] {
  // Git's PATH may hold neither this Node nor a project's own packages.
  const command = (driver: string): string =>
    [process.execPath, process.argv[1], driver, ...key.map((name) => `--key=${name}`), '--'].map(shellWord).join(' ');
  return [
    ['merge.deepsmith.name', 'deepsmith, for JSON and YAML'],
    ['merge.deepsmith.driver', `${command('git-merge').replaceAll('%', '%%')} %O %A %B %L %P`],
    ['diff.deepsmith.command', command('git-diff')],
  ];
}

/** The attributes with `added` among them. A later line wins, so they go before any that is about one such file. */
function withLines(text: string, added: string[]): string {
  const lineEnd = lineEndOf(text);
  const lines = linesOf(text && !text.endsWith('\n') ? text + lineEnd : text);
  const isAboutOneFile = ([pattern]: string[]): boolean =>
    !!formatNameOf(pattern) && pattern[0] !== '#' && !PATTERNS.includes(pattern);
  const place = lines.findIndex((line) => isAboutOneFile(line.trim().split(/\s/)));
  return lines.toSpliced(place < 0 ? lines.length : place, 0, ...added.map((line) => line + lineEnd)).join('');
}

/** Makes this command the drivers of the repository that it is run in. */
export function setupCommand({ dryRun, key = [] }: { dryRun?: boolean; key?: string[] }): number {
  const top = git(['rev-parse', '--show-toplevel']);
  if (top.status !== 0) throw new Trouble('this folder is in no git repository');
  const path = join(top.stdout.replace(/\n$/, ''), '.gitattributes');
  // As Latin-1, the bytes of any encoding come back as they were.
  const attributes = existsSync(path) ? readFileSync(path, 'latin1') : '';
  const present = new Set(linesOf(attributes).map((line) => line.trim()));
  const added = PATTERNS.map((pattern) => `${pattern} merge=deepsmith diff=deepsmith`).filter(
    (line) => !present.has(line),
  );
  const say = (line: string): boolean => process.stdout.write(`${printable(line)}\n`);

  for (const [name, value] of settingsFor(key)) {
    say(`git config --local ${name} ${shellWord(value)}`);
    const result = dryRun ? undefined : git(['config', '--local', '--replace-all', name, value]);
    if (result?.status) throw new Trouble(`git config failed: ${result.stderr.trim()}`);
  }
  for (const line of added) say(`${dryRun ? 'would add' : 'added'} to .gitattributes: ${line}`);
  if (added.length && !dryRun) writeWhole(path, Buffer.from(withLines(attributes, added), 'latin1'));
  return STATUS.same;
}
