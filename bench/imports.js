// The time that a new process takes to import each entry, beside the peers that do its jobs.
import { execFileSync } from 'node:child_process';
import { median, publish, table } from './publish.js';

const ENTRIES = {
  deepsmith: ['lodash', 'es-toolkit', 'class-transformer', 'jsondiffpatch'],
  'deepsmith/lite': ['klona', 'fast-equals', 'microdiff'],
  'deepsmith/testing': [],
  'deepsmith/compat': [],
  'deepsmith/compat/fast-deep-equal': ['fast-deep-equal'],
  'deepsmith/compat/lodash.clonedeepwith': ['lodash.clonedeepwith'],
};
const TURNS = 15;

function millisecondsOf(name) {
  // The first import of a process also starts Node's loader.
  const code = `await import('data:text/javascript,'); const start = performance.now();
    await import('${name}'); console.log(performance.now() - start);`;
  const options = { cwd: new URL('..', import.meta.url), encoding: 'utf8' };
  return Number(execFileSync(process.execPath, ['--input-type=module', '-e', code], options));
}

/** Measures the imports, in turns, and publishes their table. */
export function publishImports() {
  const times = new Map(
    Object.entries(ENTRIES)
      .flat(2)
      .map((name) => [name, []]),
  );
  for (let turn = 0; turn < TURNS; turn++) for (const [name, list] of times) list.push(millisecondsOf(name));
  const shown = (name) => `${median(times.get(name)).toFixed(0)} ms`;
  const rows = Object.entries(ENTRIES).map(([entry, peers]) => [
    `\`${entry}\``,
    shown(entry),
    peers.map((peer) => `${peer} ${shown(peer)}`).join(', '),
  ]);
  publish('imports', table(['Entry', 'Import', 'Peers'], rows));
}
