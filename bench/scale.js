// Usage: node bench/scale.js [words in a workload's name] [--write]
import { MACHINE, measure, publish, table } from './publish.js';
import { WORKLOADS } from './workloads.js';

const [filter = ''] = process.argv.slice(2).filter((word) => word !== '--write');
if (filter && process.argv.includes('--write')) throw new Error('--write needs a run of every workload');

const rows = Object.entries(WORKLOADS)
  .filter(([name]) => name.includes(filter))
  .map(([name, { size }]) => {
    const results = measure('scale-one.js', [name], ['--max-old-space-size=2048']);
    const [usual, tenfold] = results.map(({ milliseconds }) => milliseconds);
    const memory = results.map(({ megabytes }) => megabytes?.toFixed(0) ?? '?').join(' → ');
    return [
      name,
      size.toLocaleString('en'),
      `${usual.toFixed(1)} → ${tenfold.toFixed(1)}`,
      (tenfold / usual).toFixed(1),
      memory,
    ];
  });
const head = ['Workload', 'Size', 'ms, at 1× → 10×', 'Growth', 'MB, at 1× → 10×'];
console.log(table(head, rows));
const byGrowth = rows.toSorted((a, b) => b[3] - a[3]);
const [most, median, least] = [0, rows.length >> 1, -1].map((index) => byGrowth.at(index)[3]);
const range = `Over ${rows.length} workloads, growth runs from ${least} to ${most}, with a median of ${median}. The worst:`;
publish('scale', `${range}\n\n${table(head, byGrowth.slice(0, 5))}\n\n${MACHINE}.`);
