// One contender at one job, in a process of its own. It says which documents it gets right, and then times a batch on request.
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

/**
 * The time of a call in a batch of at least 20 ms. Every turn checks that length: one stall, as when code is compiled anew after
 * a collection, would otherwise leave a batch so short that it measures cold caches.
 */
function timeBatch(chosen) {
  for (; ; chosen.calls *= 2) {
    const time = timeCalls(chosen.parameters, chosen.calls);
    if (time * chosen.calls >= 20) return time;
  }
}

const cases = Object.entries(JOBS[job])
  .filter(([document]) => document === (load.only ?? document))
  .map(([document, prepare]) => [document, ...prepare()])
  .map(([document, parameters, check]) => ({ document, parameters, right: isRight(check), calls: 1 }));

// A real program has seen many shapes, so nothing is timed until every document has warmed the code.
for (const each of cases) if (each.right) for (let batch = 0; batch < 4; batch++) timeBatch(each);

let previous;

process.on('message', (document) => {
  const chosen = cases.find((each) => each.document === document);
  if (chosen !== previous) globalThis.gc();
  previous = chosen;
  process.send(timeBatch(chosen));
});
process.send(Object.fromEntries(cases.map(({ document, right }) => [document, right])));
