// Prints the milliseconds and megabytes of one workload, at its usual size and at ten times that.
import { addedMemory } from './peak.js';
import { WORKLOADS } from './workloads.js';

const { size, prepare, run } = WORKLOADS[process.argv[2]];
const results = [];
for (const factor of [1, 10]) {
  const input = prepare(size * factor);
  const megabytes = await addedMemory(() => run(...input));
  const samples = [1, 2, 3].map(() => {
    const parameters = prepare(size * factor);
    globalThis.gc();
    const start = performance.now();
    globalThis.sink = run(...parameters);
    return performance.now() - start;
  });
  results.push({ milliseconds: Math.min(...samples), megabytes });
}
console.log(JSON.stringify(results));
