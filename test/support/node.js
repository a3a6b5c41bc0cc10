import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Runs a program to its end, without colour and unaware of the test runner around it. */
export function run(program, parameters, { cwd = ROOT, env = {} } = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(VITEST|NODE_TEST|FORCE_COLOR|npm_(package|lifecycle))/.test(name),
  );
  const { status, stdout, stderr } = spawnSync(program, parameters, {
    cwd,
    env: { ...Object.fromEntries(inherited), NO_COLOR: '1', ...env },
    encoding: 'utf8',
  });
  return { status, stdout, output: stdout + stderr };
}

/** Runs a program that must succeed, and returns what it printed. */
export function succeed(program, parameters, options) {
  const { status, stdout, output } = run(program, parameters, options);
  if (status !== 0) throw new Error(`${program} ${parameters.join(' ')} ended with ${status}:\n${output}`);
  return stdout;
}

export const node = (parameters, options) => succeed(process.execPath, parameters, options);
