import { createRequire } from 'node:module';
import { Command, InvalidArgumentError, Option } from 'commander';
import { DIFF_FORMATS, diffCommand } from './commands/diff.js';
import { mergeCommand } from './commands/merge.js';
import { merge3Command } from './commands/merge3.js';
import { PATCH_FORMATS, patchCommand } from './commands/patch.js';
import { EXTENSIONS } from './formats/choose.js';
import { diffDriver, mergeDriver } from './git/drivers.js';
import { setupCommand } from './git/setup.js';
import { ARRAY_STRATEGIES } from './layers/options.js';
import { printable } from './trouble.js';

function repeatable(flags: string, description: string): Option {
  return new Option(flags, `${description}; may repeat`).argParser((value: string, earlier: string[] | undefined) => [
    ...(earlier ?? []),
    value,
  ]);
}

function amount(text: string): number {
  if (text.trim() && Number(text) >= 0) return Number(text);
  throw new InvalidArgumentError('Give a number from 0 up, like 0.01.');
}

/** A switch, and the `--no-` form that takes it back. */
function toggle(flags: string, description: string): Option[] {
  return [new Option(flags, description), new Option(flags.replace(/^.*--/, '--no-')).hideHelp()];
}

const key = (): Option =>
  repeatable('-k, --key <name>', 'the field that tells the items of a list apart, or several with commas');
const files = (): Option[] => [
  new Option('--input <format>', 'the format of the files; default: by their extension, or else their content').choices(
    Object.keys(EXTENSIONS),
  ),
  new Option('-o, --output <file>', 'write the result to this file'),
];
const edits = (file: string): Option[] => [...files(), ...toggle('-i, --in-place', `write the result to ${file}`)];

/** One command: how it is called, and what it runs. */
interface Definition {
  usage: string;
  /** A command without one is for git to call, and is not listed. */
  summary?: string;
  options: Option[];
  examples?: string[];
  run(operands: string[], flags: never): number | Promise<number>;
}

const definitions = (): Definition[] => [
  {
    usage: 'diff <a> <b>',
    summary: 'show how two files differ',
    options: [
      new Option('-f, --format <format>', 'what to print; default: review on a terminal, else report').choices(
        DIFF_FORMATS,
      ),
      key(),
      repeatable('--ignore <pattern>', 'leave out what matches, such as "**.updatedAt"'),
      repeatable('--only <pattern>', 'compare only what matches'),
      repeatable('--redact <pattern>', 'never print the values that match'),
      new Option('--arrays <mode>', 'how items are paired; default: align in a review or report, else index').choices([
        'align',
        'index',
        'unordered',
      ]),
      new Option('--tolerance <number>', 'how far apart two numbers may be').argParser(amount),
      new Option('--color', 'use colour; default: on a terminal, unless NO_COLOR is set'),
      new Option('--no-color', 'use no colour'),
      ...files(),
    ],
    examples: ['diff old.json new.json', 'diff a.yaml b.yaml --key id --format changes -o edit.json'],
    run: diffCommand,
  },
  {
    usage: 'merge <base> <layers...>',
    summary: 'merge layers into a file, from left to right',
    options: [
      new Option('--arrays <mode>', "what a layer's list does; default: replace").choices(
        Object.keys(ARRAY_STRATEGIES),
      ),
      key(),
      ...edits('base'),
    ],
    examples: ['merge values.yaml prod.yaml', 'merge pod.yaml sidecar.yaml --key name --in-place'],
    run: mergeCommand,
  },
  {
    usage: 'patch <file> <patch>',
    summary: 'apply changes, a JSON Patch or a JSON Merge Patch',
    options: [
      new Option('-f, --format <format>', 'the format of the patch; default: by its shape').choices(PATCH_FORMATS),
      ...toggle('-R, --reverse', 'undo the changes'),
      ...toggle('--force', 'apply it whatever values stand there'),
      ...edits('file'),
    ],
    examples: ['patch config.yaml edit.json --in-place', 'patch config.yaml edit.json --reverse'],
    run: patchCommand,
  },
  {
    usage: 'merge3 <base> <ours> <theirs>',
    summary: "join two sides' edits to a file, and mark conflicts",
    options: [key(), ...edits('ours')],
    examples: ['merge3 base.json ours.json theirs.json -o merged.json'],
    run: merge3Command,
  },
  {
    usage: 'git-setup',
    summary: "make this the repository's merge driver",
    options: [
      ...toggle('-n, --dry-run', 'only show what would be done'),
      ...toggle('--diff', 'let git diff show these files by their data too; git apply then skips them'),
      new Option('--remove', 'undo the set-up'),
      key(),
    ],
    examples: ['git-setup --dry-run', 'git-setup --key id --key name', 'git-setup --remove'],
    run: (_, flags) => setupCommand(flags),
  },
  {
    usage: 'git-merge <base> <ours> <theirs> <marker-size> <name>',
    options: [key(), new Option('--conflict-status <status>').argParser(amount)],
    run: mergeDriver,
  },
  { usage: 'git-diff <arguments...>', options: [key()], run: diffDriver },
];

function examplesText(examples: string[]): string {
  return `\nExamples:\n${examples.map((example) => `  deepsmith ${example}`).join('\n')}`;
}

/** The command line. It throws where it would exit, and sets the exit status of a command that ends. */
export function createProgram(): Command {
  const program = new Command('deepsmith')
    .description('Diff, merge and patch JSON, JSON Lines and YAML files. A file named - is standard input.')
    .version(createRequire(import.meta.url)('../../package.json').version)
    .configureOutput({ outputError: (message, write) => write(printable(message)) })
    .exitOverride();
  const all = definitions();
  for (const { usage, summary, options, examples = [], run } of all) {
    const command = program.command(usage, { hidden: !summary }).description(summary ?? '');
    for (const option of options) command.addOption(option);
    command.addHelpText('after', examplesText(examples)).action(async () => {
      process.exitCode = await run(command.args, command.opts() as never);
    });
  }
  const firstExamples = all.flatMap(({ examples = [] }) => examples.slice(0, 1));
  return program.addHelpText(
    'after',
    `${examplesText(firstExamples)}\n\nExit status: 0 same or done, 1 different or conflict, 2 trouble.`,
  );
}
