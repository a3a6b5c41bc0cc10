// Times one contender at one job, in a process of its own. Prints milliseconds a call by document, or null where it is wrong.
import { CONTENDERS } from './contenders.js';
import { JOBS } from './jobs.js';

const [job, name] = process.argv.slice(2);
const load = CONTENDERS[job][name];
const contender = await load();

function isRight(check) {
  try {
    return check(contender);
  } catch {
    return false;
  }
}

function timeCalls([a, b], calls) {
  const start = performance.now();
  for (let call = 0; call < calls; call++) globalThis.sink = b === undefined ? contender(a) : contender(a, b);
  return (performance.now() - start) / calls;
}

/** The median of batches of at least 20 ms, taken for `duration` ms and at least `least` times. */
function median(parameters, duration, least) {
  let calls = 1;
  while (timeCalls(parameters, calls) * calls < 20) calls *= 2;
  const samples = [];
  for (const end = performance.now() + duration; samples.length < least || performance.now() < end; ) {
    samples.push(timeCalls(parameters, calls));
  }
  return samples.sort((a, b) => a - b)[samples.length >> 1];
}

const cases = Object.entries(JOBS[job])
  .filter(([document]) => document === (load.only ?? document))
  .map(([document, prepare]) => [document, ...prepare()])
  .map(([document, parameters, check]) => ({ document, parameters, right: isRight(check) }));

// A real program has seen many shapes, so nothing is timed until every document has warmed the code.
for (const { parameters, right } of cases) if (right) median(parameters, 50, 1);
const times = cases.map(({ document, parameters, right }) => {
  globalThis.gc();
  return [document, right ? median(parameters, 400, 3) : null];
});
console.log(JSON.stringify(Object.fromEntries(times)));
