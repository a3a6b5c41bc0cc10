// Usage: node bench/speed.js [job…] [--rounds=3] [--times] [--write]
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { chart } from './chart.js';
import { ROWS } from './contenders.js';
import { DOCUMENTS } from './documents.js';
import { MAPPING_ROWS } from './mapping.js';
import { MACHINE, measure, publish, table } from './publish.js';

const { values: flags, positionals: jobs } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '3' }, times: { type: 'boolean' }, write: { type: 'boolean' } },
});
if (flags.write && jobs.length) throw new Error('--write needs a run of every job');

const rows = [...ROWS, ...MAPPING_ROWS].filter(({ job }) => !jobs.length || jobs.includes(job));
const runs = new Map(rows.flatMap(({ job, ours, peers }) => [ours, ...peers].map((name) => [`${job}: ${name}`, []])));
// The rounds are interleaved, so that a busy spell of the machine does not fall on one contender alone.
for (let round = 1; round <= flags.rounds; round++) {
  console.error(`round ${round} of ${flags.rounds}`);
  for (const [key, results] of runs) results.push(measure('time-one.js', key.split(': ')));
}

/** The best of the rounds; Infinity for a contender whose result is wrong. */
const timeOf = (job, name, document) =>
  Math.min(...runs.get(`${job}: ${name}`).map((times) => times[document] ?? Infinity));

const results = rows.map((row) => {
  const documents = row.only ? [row.only] : Object.keys(runs.get(`${row.job}: ${row.ours}`)[0]);
  const ratios = documents.map((document) => {
    const ours = timeOf(row.job, row.ours, document);
    if (ours === Infinity) throw new Error(`${row.title} is wrong on ${document}`);
    return [document, Math.min(...row.peers.map((peer) => timeOf(row.job, peer, document))) / ours];
  });
  const counted = ratios.map(([, ratio]) => ratio).filter(Number.isFinite);
  return { ...row, ratios: new Map(ratios), ratio: counted.reduce((a, b) => a * b) ** (1 / counted.length) };
});

const cell = (ratio) => (ratio === undefined ? '' : ratio === Infinity ? 'no peer is right' : ratio.toFixed(2));

function tableOf(chosen, documents) {
  const lines = results
    .filter(({ title }) => chosen.some((row) => row.title === title))
    .map(({ title, peers, goal, ratios, ratio }) => [
      title,
      peers.join(', '),
      ...documents.map((document) => cell(ratios.get(document))),
      `**${cell(ratio)}**`,
      goal ? `${goal}${ratio < goal ? ', missed' : ''}` : '',
    ]);
  return table(['Ours', 'Peers', ...documents, 'Mean', 'Goal'], lines);
}

const wrong = [...runs].flatMap(([key, [times]]) =>
  Object.keys(times).flatMap((document) => (times[document] === null ? `${key} on ${document}` : [])),
);
publish(
  'speed',
  `${tableOf(ROWS, Object.keys(DOCUMENTS))}\n
On one record of ten fields, with a body that has:\n
${tableOf(MAPPING_ROWS, ['a few fields', 'every field'])}\n
${MACHINE}; best of ${flags.rounds} rounds. Not timed, because they threw or gave a wrong result: ${wrong.join('; ') || 'none'}.`,
);
if (flags.write) writeFileSync(new URL('../docs/images/speed.svg', import.meta.url), chart(results));
if (flags.times)
  for (const [key, [times]] of runs)
    console.log(
      key,
      Object.keys(times)
        .map((document) => timeOf(...key.split(': '), document).toPrecision(3))
        .join(' '),
    );

if (!jobs.length && process.platform === 'linux') {
  const calls = [
    ['clone', 'ours'],
    ['clone', 'ours, tree'],
    ['clone', 'structuredClone'],
    ['equal', 'ours'],
    ['equal', 'isDeepStrictEqual'],
  ];
  const megabytes = calls.map((call) => [1, 2, 3].map(() => measure('peak-memory.js', call)).sort((a, b) => a - b)[1]);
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

if (!jobs.length) {
  const heaps = measure('cache-memory.js', []);
  const lines = heaps.map(([count, megabytes]) => [
    count.toLocaleString('en'),
    `${megabytes.toFixed(1)} MB`,
    cell(megabytes / heaps[0][1]),
  ]);
  publish('caches', table(['Bodies', 'Heap in use', 'Over the first'], lines));
}
