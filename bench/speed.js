// Usage: node bench/speed.js [job…] [--rounds=3] [--times] [--write] [--newest] [--lite]
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { chart } from './chart.js';
import { LITE_ROWS, ROWS } from './contenders.js';
import { DOCUMENTS } from './documents.js';
import { publishImports } from './imports.js';
import { MAPPING_ROWS } from './mapping.js';
import { OPTION_ROWS } from './options.js';
import { MACHINE, measure, median, publish, table } from './publish.js';
import { takeTurns } from './turns.js';

const { values: flags, positionals: jobs } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '3' },
    times: { type: 'boolean' },
    write: { type: 'boolean' },
    newest: { type: 'boolean' },
    lite: { type: 'boolean' },
  },
});
if (flags.write && (jobs.length || flags.lite)) throw new Error('--write needs a run of every job');

// For the newest Node there is a shorter table: the main rows of the four jobs, and comparers.
if (flags.newest) jobs.push('clone', 'equal', 'diff', 'merge', 'comparer');
const rows = (flags.lite ? LITE_ROWS : [...ROWS, ...LITE_ROWS, ...OPTION_ROWS, ...MAPPING_ROWS])
  .filter(({ job }) => !jobs.length || jobs.includes(job))
  .filter(({ only, isAside }) => !flags.newest || !(only || isAside));
const runs = new Map(rows.flatMap(({ job, ours, peers }) => [ours, ...peers].map((name) => [`${job}: ${name}`, []])));
for (let round = 1; round <= flags.rounds; round++) {
  console.error(`round ${round} of ${flags.rounds}`);
  for (const job of new Set(rows.map((row) => row.job))) {
    const names = new Set(rows.flatMap((row) => (row.job === job ? [row.ours, ...row.peers] : [])));
    for (const [name, times] of Object.entries(await takeTurns(job, names))) runs.get(`${job}: ${name}`).push(times);
  }
}

/** The times of all turns in all rounds; none for a contender whose result is wrong. */
const turnsOf = (job, name, document) => runs.get(`${job}: ${name}`).flatMap((times) => times[document] ?? []);
const timeOf = (job, name, document) => median(turnsOf(job, name, document));

const MEAN = 'geometric mean';
const results = rows.map((row) => {
  const documents = row.only ? [row.only] : Object.keys(runs.get(`${row.job}: ${row.ours}`)[0]);
  const ratios = documents.map((document) => {
    const ours = turnsOf(row.job, row.ours, document);
    if (!ours.length) throw new Error(`${row.title} is wrong on ${document}`);
    const ratioTo = (peer) => median(turnsOf(row.job, peer, document).map((time, turn) => time / ours[turn]));
    return [document, Math.min(...row.peers.map(ratioTo))];
  });
  const timed = ratios.map(([, ratio]) => ratio).filter(Number.isFinite);
  const mean = timed.reduce((product, ratio) => product * ratio, 1) ** (1 / timed.length);
  return { ...row, ratios: new Map([...ratios, [MEAN, mean]]) };
});

const cell = (ratio) => (ratio === undefined ? '' : ratio === Infinity ? 'no peer is right' : ratio.toFixed(2));

function tableOf(chosen, documents) {
  const lines = results
    .filter(({ title }) => chosen.some((row) => row.title === title))
    .map(({ title, peers, ratios }) => [
      title,
      peers.join(', '),
      ...documents.map((document) => cell(ratios.get(document))),
    ]);
  return table(['Ours', 'Peers', ...documents], lines);
}

const wrong = [...new Set([...runs.values()].flatMap(([times]) => Object.keys(times)))].flatMap((document) => {
  const names = [...runs].flatMap(([key, [times]]) => (times[document] === null ? key.split(': ')[1] : []));
  return names.length ? `on ${document}, ${names.join(', ')}` : [];
});
const sections = [
  ['', ROWS, Object.keys(DOCUMENTS)],
  ['`deepsmith/lite`:\n\n', LITE_ROWS, [...Object.keys(DOCUMENTS), MEAN]],
  ['With options, and the smaller functions:\n\n', OPTION_ROWS, ['small record', '1,000 records', '4,000 records']],
  ['On one record of ten fields, with a body that has:\n\n', MAPPING_ROWS, ['a few fields', 'every field']],
].flatMap(([lead, chosen, documents]) =>
  chosen.some((row) => rows.includes(row)) ? lead + tableOf(chosen, documents) : [],
);
const method = `${MACHINE}; the median of ${flags.rounds} rounds. Not timed, because they threw or gave a wrong result: ${wrong.join('; ') || 'none'}.`;
publish(flags.newest ? 'newest' : 'speed', [...sections, method].join('\n\n'));
if (flags.write && !flags.newest) {
  const bars = results
    .map(({ title, ratios }) => ({ title, ratio: ratios.get('1,000 records') }))
    .filter(({ ratio }) => ratio);
  writeFileSync(new URL('../docs/images/speed.svg', import.meta.url), chart(bars));
}
if (flags.times)
  for (const [key, [times]] of runs)
    console.log(
      key,
      Object.keys(times)
        .map((document) => timeOf(...key.split(': '), document).toPrecision(3))
        .join(' '),
    );

const isFullRun = !jobs.length && !flags.lite;
if (isFullRun && process.platform === 'linux') {
  const calls = [
    ['clone', 'ours'],
    ['clone', 'ours, tree'],
    ['clone', 'structuredClone'],
    ['equal', 'ours'],
    ['equal', 'isDeepStrictEqual'],
  ];
  const megabytes = calls.map((call) => median([1, 2, 3].map(() => measure('peak-memory.js', call))));
  publish(
    'memory',
    table(
      ['Call', 'Peak memory added', 'Over structuredClone'],
      calls.map((call, index) => [
        call.join(': '),
        `${megabytes[index].toFixed(0)} MB`,
        cell(megabytes[index] / megabytes[2]),
      ]),
    ),
  );
}

if (isFullRun) {
  publishImports();
  const heaps = measure('cache-memory.js', []);
  const lines = heaps.map(([count, megabytes]) => [
    count.toLocaleString('en'),
    `${megabytes.toFixed(1)} MB`,
    cell(megabytes / heaps[0][1]),
  ]);
  publish('caches', table(['Bodies', 'Heap in use', 'Over the first'], lines));
}
