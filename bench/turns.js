// The contenders of a job take turns at short batches. A shared machine changes its speed by half from one minute to the
// next, and so only times that were taken side by side can be compared.
import { fork } from 'node:child_process';
import { once } from 'node:events';

/** For each contender and document, in milliseconds. */
const BUDGET = 500;
const LEAST_TURNS = 3;

async function answerOf(child) {
  const stop = new AbortController();
  const ended = once(child, 'exit', stop).then(([status]) => {
    throw new Error(`${child.spawnargs.slice(-2).join(': ')} ended with status ${status}`);
  });
  const [answer] = await Promise.race([once(child, 'message'), ended]);
  stop.abort();
  return answer;
}

/** By contender and document: the milliseconds of a call in each turn, or null where the result is wrong. */
export async function takeTurns(job, names) {
  const contenders = [];
  for (const name of names) {
    const child = fork(new URL('time-one.js', import.meta.url), [job, name], { execArgv: ['--expose-gc'] });
    const verdicts = Object.entries(await answerOf(child));
    contenders.push({
      name,
      child,
      times: Object.fromEntries(verdicts.map(([document, right]) => [document, right ? [] : null])),
    });
  }
  for (const document of new Set(contenders.flatMap(({ times }) => Object.keys(times)))) {
    const taking = contenders.filter(({ times }) => times[document]);
    const end = performance.now() + BUDGET * taking.length;
    for (let turn = 0; turn < LEAST_TURNS || performance.now() < end; turn++) {
      for (const { child, times } of taking) {
        child.send(document);
        times[document].push(await answerOf(child));
      }
    }
  }
  for (const { child } of contenders) child.disconnect();
  return Object.fromEntries(contenders.map(({ name, times }) => [name, times]));
}
