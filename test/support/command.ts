import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export const MAIN = resolve('dist/cli/main.js');

/** A temporary folder with some files, in which the command and git can be run. */
export function folderWith(files = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'deepsmith-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const env = { PATH: process.env.PATH, HOME: cwd, GIT_CONFIG_NOSYSTEM: '1', GIT_CEILING_DIRECTORIES: tmpdir() };
  const spawn = (program, words, input?) => {
    const { status, stdout, stderr } = spawnSync(program, words, { cwd, env, input, maxBuffer: 1e8 });
    return { status, out: `${stdout}`, err: `${stderr}`, bytes: stdout };
  };
  const write = (contents) => {
    for (const [name, content] of Object.entries(contents)) writeFileSync(join(cwd, name), content);
  };
  write(files);
  return {
    cwd,
    write,
    spawn,
    read: (name) => readFileSync(join(cwd, name), 'utf8'),
    run: (line, input?) => spawn(process.execPath, [MAIN, ...line.split(' ').filter(Boolean)], input),
    git: (line) => spawn('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...line.split(' ')]),
  };
}
