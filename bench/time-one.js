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

/** How many calls take at least 20 ms. */
function batchSize(parameters) {
  let calls = 1;
  while (timeCalls(parameters, calls) * calls < 20) calls *= 2;
  return calls;
}

const cases = Object.entries(JOBS[job])
  .filter(([document]) => document === (load.only ?? document))
  .map(([document, prepare]) => [document, ...prepare()])
  .map(([document, parameters, check]) => ({ document, parameters, right: isRight(check) }));

// A real program has seen many shapes, so nothing is timed until every document has warmed the code.
for (const { parameters, right } of cases) if (right) timeCalls(parameters, 3 * batchSize(parameters));

process.on('message', (document) => {
  const chosen = cases.find((each) => each.document === document);
  if (!chosen.calls) globalThis.gc();
  chosen.calls ??= batchSize(chosen.parameters);
  process.send(timeCalls(chosen.parameters, chosen.calls));
});
process.send(Object.fromEntries(cases.map(({ document, right }) => [document, right])));
