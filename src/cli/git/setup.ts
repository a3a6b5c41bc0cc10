import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { linesOf } from '../edit/lines.js';
import { writeWhole } from '../files/write.js';
import { printable, STATUS, Trouble } from '../trouble.js';
import { driverLines, withDriverLines } from './attributes.js';
import { mergeFileWords } from './merge-file.js';
import { git } from './run.js';

/** The options of `deepsmith git-setup`. */
export interface SetupFlags {
  dryRun?: boolean;
  diff?: boolean;
  remove?: boolean;
  key?: string[];
}

/** The merge driver's status when it has left markers. Node itself exits with 1 when a module is missing. */
const MARKED = 40;

/** Git applies `-X ours` and `-X theirs` only to its own merge of lines. */
const ABOUT_SIDES = `git does not pass -X ours or -X theirs to a driver. To take one side in a single merge, by lines, run
  git -c 'merge.deepsmith.driver=git merge-file --theirs %A %O %B' merge -X theirs BRANCH
`;

function shellWord(word: string): string {
  return /^[\w./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The words of a command that `shellWord` has written. */
function wordsOf(command: string): string[] {
  const words = command.match(/(?:'[^']*'|\\'|[^\s'])+/g) ?? [];
  return words.map((word) => word.replace(/'([^']*)'|\\(')/g, '$1$2'));
}

/** The keys of the set-up that is there. Its merge driver is the one place that holds them. */
function earlierKeys(): string[] {
  const words = wordsOf(git(['config', '--local', '--get', 'merge.deepsmith.driver']).stdout.replaceAll('%%', '%'));
  return words.flatMap((word) => /^--key=(.*)/s.exec(word)?.[1] ?? []);
}

/** Git's PATH may hold neither this Node nor a project's own packages, and `git clean` may take either away. */
function callOf(words: string[]): string {
  const [node, main] = [process.execPath, process.argv[1]].map(shellWord);
  return `test -f ${main} && ${node} ${main} ${words.map(shellWord).join(' ')} --`;
}

/** The settings by section. Where a driver cannot run or fails, git's own handling of lines takes over. */
function settingsFor({ key = [], diff, remove }: SetupFlags): Record<string, Record<string, string> | undefined> {
  const keys = key.map((name) => `--key=${name}`);
  const merge = callOf(['git-merge', `--conflict-status=${MARKED}`, ...keys]).replaceAll('%', '%%');
  const byLines = `git ${mergeFileWords('%L').join(' ')} %A %O %B || exit 1`;
  const driver = `${merge} %O %A %B %L %P; case $? in 0) ;; ${MARKED}) exit 1;; *) ${byLines};; esac`;
  const lines = 'test $# -lt 7 || git diff --no-index --no-ext-diff -- "$2" "$5"';
  const command = `show() { ${callOf(['git-diff', ...keys])} "$@" || ${lines}; true; }; show`;
  return {
    'merge.deepsmith': remove ? undefined : { name: 'deepsmith, for JSON and YAML', driver },
    'diff.deepsmith': diff ? { command } : undefined,
  };
}

/** Tells one step. A removal is summed up in one line, unless it is only a trial. */
function say(step: string, { remove, dryRun }: SetupFlags): void {
  if (dryRun || !remove) process.stdout.write(`${printable(step)}\n`);
}

function configure(words: string[], flags: SetupFlags): void {
  say(`git config --local ${words.map(shellWord).join(' ')}`, flags);
  const result = flags.dryRun ? undefined : git(['config', '--local', ...words]);
  if (result?.status) throw new Trouble(`git config failed: ${result.stderr.trim()}`);
}

function writeAttributes(path: string, flags: SetupFlags): void {
  const { dryRun, diff = false, remove } = flags;
  // As Latin-1, the bytes of any encoding come back as they were.
  const before = existsSync(path) ? readFileSync(path, 'latin1') : '';
  const wanted = remove ? [] : driverLines(diff);
  const after = withDriverLines(before, wanted);
  if (after === before) return;
  const kept = new Set(linesOf(after));
  for (const line of linesOf(before).filter((each) => !kept.has(each)))
    say(`${dryRun ? 'would remove' : 'removed'} from .gitattributes: ${line.trim()}`, flags);
  for (const line of wanted) say(`${dryRun ? 'would add' : 'added'} to .gitattributes: ${line}`, flags);
  if (dryRun) return;
  if (after) writeWhole(path, Buffer.from(after, 'latin1'));
  else rmSync(path);
}

/** Makes this command the drivers of the repository that it is run in, or undoes that. */
export function setupCommand(flags: SetupFlags): number {
  const addsSomething = flags.diff || flags.key;
  if (flags.remove && addsSomething) throw new Trouble('--remove undoes the whole set-up, so give it alone');
  const top = git(['rev-parse', '--show-toplevel']);
  if (top.status !== 0) throw new Trouble('this folder is in no git repository');
  const present = git(['config', '--local', '--list', '--name-only']).stdout;
  for (const [section, settings] of Object.entries(settingsFor({ ...flags, key: flags.key ?? earlierKeys() }))) {
    for (const [name, value] of Object.entries(settings ?? {}))
      configure(['--replace-all', `${section}.${name}`, value], flags);
    if (!settings && `\n${present}`.includes(`\n${section}.`)) configure(['--remove-section', section], flags);
  }
  writeAttributes(join(top.stdout.replace(/\n$/, ''), '.gitattributes'), flags);
  if (flags.remove && !flags.dryRun) process.stdout.write('git now merges and diffs these files by lines\n');
  if (!flags.remove) process.stdout.write(ABOUT_SIDES);
  return STATUS.same;
}
