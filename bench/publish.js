import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus, type } from 'node:os';
import { fileURLToPath } from 'node:url';

export const MACHINE = `Node ${process.versions.node}, ${type()}, ${cpus().length} cores of ${cpus()[0].model.trim()}`;

export function table(head, rows) {
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** Prints a section, and with `--write` puts it between its markers in the manual. */
export function publish(name, text) {
  console.log(`\n${text}`);
  if (!process.argv.includes('--write')) return;
  const page = new URL('../docs/performance.md', import.meta.url);
  const section = new RegExp(`(<!-- ${name} -->)[^]*(<!-- /${name} -->)`);
  writeFileSync(
    page,
    readFileSync(page, 'utf8').replace(section, (_, open, close) => `${open}\n${text}\n${close}`),
  );
}

/** Runs a script of this folder in a process of its own, and returns the JSON that it prints. */
export function measure(script, parameters, flags = []) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  return JSON.parse(
    execFileSync(process.execPath, ['--expose-gc', ...flags, path, ...parameters], { encoding: 'utf8' }),
  );
}
