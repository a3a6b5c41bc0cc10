// Usage: node bench/command.js [--write]. Times whole runs of the command, start-up included.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { stringify } from 'yaml';
import { records } from './documents.js';
import { MACHINE, median, publish, table } from './publish.js';

const require = createRequire(import.meta.url);
const folder = mkdtempSync(join(tmpdir(), 'deepsmith-'));
const MAIN = resolve('dist/cli/main.js');
const REPORT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

function run(script, words) {
  const start = performance.now();
  const options = { cwd: folder, encoding: 'utf8', stdio: ['ignore', 'ignore', 'pipe'] };
  const { status, stderr } = spawnSync(process.execPath, ['--import', REPORT_PEAK, script, ...words], options);
  if (status !== 0 && status !== 1) throw new Error(`${words.join(' ')} ended with ${status}: ${stderr}`);
  return { status, seconds: (performance.now() - start) / 1000, megabytes: Number(stderr.match(/\d+/g).at(-1)) / 1000 };
}

const PRINTERS = {
  json: (rows) => JSON.stringify(rows, null, 2),
  jsonl: (rows) => rows.map((row) => JSON.stringify(row)).join('\n'),
  yaml: (rows) => rows.map((row) => stringify([row])).join(''),
};

/** Writes a file of records, a second one with 5,000 edits, and the patch between them. */
function writeVersions(extension, megabytes) {
  const print = PRINTERS[extension];
  const rows = records(Math.round((megabytes * 1e9) / print(records(1000)).length));
  const step = rows.length / 2500;
  const indexes = Array.from({ length: 2500 }, (_, nth) => Math.floor(nth * step));
  const edited = [...rows];
  for (const index of indexes) edited[index] = { ...rows[index], name: 'edited', note: 'added' };
  const operations = indexes.flatMap((index) => [
    { op: 'replace', path: `/${index}/name`, value: 'edited' },
    { op: 'add', path: `/${index}/note`, value: 'added' },
  ]);
  writeFileSync(join(folder, `a.${extension}`), print(rows));
  writeFileSync(join(folder, `b.${extension}`), print(edited));
  writeFileSync(join(folder, 'patch.json'), JSON.stringify(operations));
}

const COMMANDS = {
  diff: (a, b) => ['diff', a, b],
  'diff -f review': (a, b) => ['diff', a, b, '-f', 'review'],
  'diff -f html': (a, b) => ['diff', a, b, '-f', 'html'],
  patch: (a) => ['patch', a, 'patch.json'],
};

/** For each format, what each command takes at the two sizes. */
const columns = ['json', 'jsonl', 'yaml'].map((extension) => {
  const sizes = [2, 20].map((megabytes) => {
    writeVersions(extension, megabytes);
    return Object.values(COMMANDS).map((line) => run(MAIN, line(`a.${extension}`, `b.${extension}`)));
  });
  const cell = ({ seconds, megabytes }) => `${seconds.toFixed(1)} (${megabytes.toFixed(0)})`;
  return sizes[0].map((_, index) => sizes.map((results) => cell(results[index])).join(' → '));
});
const rows = Object.keys(COMMANDS).map((name, index) => [`\`${name}\``, ...columns.map((column) => column[index])]);

/** The fields that we and they set in the same records, and the status that this must lead to. */
const EDITS = [
  ['lines that merge', { name: 'ours' }, { note: 'theirs' }, 0],
  ['neighbouring lines', { name: 'ours' }, { email: 'theirs' }, 0],
  ['conflicts', { name: 'ours' }, { name: 'theirs' }, 1],
  ['conflicts beside other edits', { name: 'ours', email: 'ours' }, { name: 'theirs', note: 'theirs' }, 1],
];

/** The median of five merges of a file in which both sides have edited every tenth record. */
function timeMerge(extension, count, edits, expected) {
  const paths = [{}, ...edits].map((edit, index) => {
    const rows = records(count).map((row, nth) => (nth % 10 ? row : { ...row, ...edit }));
    writeFileSync(join(folder, `${index}.${extension}`), PRINTERS[extension](rows));
    return `${index}.${extension}`;
  });
  const runs = Array.from({ length: 5 }, () => run(MAIN, ['merge3', ...paths, '--key', 'id']));
  if (runs[0].status !== expected) throw new Error(`merge3 ${paths.join(' ')} ended with ${runs[0].status}`);
  return median(runs.map(({ seconds }) => seconds));
}

const merges = EDITS.map(([title, ours, theirs, status]) => [
  title,
  ...['json', 'yaml'].map((extension) =>
    [10, 1000].map((count) => timeMerge(extension, count, [ours, theirs], status).toFixed(2)).join(' → '),
  ),
]);

const releases = ['bcd-older', '@mdn/browser-compat-data'].map((name, index) => {
  writeFileSync(join(folder, `${index}.json`), readFileSync(require.resolve(name)));
  return `${index}.json`;
});
const rounds = Array.from({ length: 7 }, () => [
  run(MAIN, ['diff', ...releases]),
  run(require.resolve('json-diff/bin/json-diff.js'), releases),
]);
const [ours, theirs] = [0, 1].map((side) => median(rounds.map((round) => round[side].seconds)));
rmSync(folder, { recursive: true });

const race = `On two releases of MDN's browser data, \`diff\` takes ${ours.toFixed(2)} s and json-diff ${theirs.toFixed(2)} s: ${(theirs / ours).toFixed(1)} times as fast, by the median of seven runs.`;
const tables = [
  table(['5,000 edits: seconds (peak MB), at 2 → 20 MB', 'JSON', 'JSON Lines', 'YAML'], rows),
  table(['`merge3 --key id`, with', 'JSON: seconds, at 10 → 1,000 records', 'YAML'], merges),
];
publish('command', [...tables, `${race}\n${MACHINE}.`].join('\n\n'));
