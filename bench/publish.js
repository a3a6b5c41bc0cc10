import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus, type } from 'node:os';
import { fileURLToPath } from 'node:url';

export const MACHINE = `Node ${process.versions.node}, ${type()}, ${cpus().length} cores of ${cpus()[0].model.trim()}`;

/** A Markdown table, padded as the formatter wants it. */
export function table(head, rows) {
  const texts = [head, ...rows].map((cells) => head.map((_, column) => String(cells[column] ?? '')));
  const widths = head.map((_, column) => Math.max(3, ...texts.map((cells) => cells[column].length)));
  const line = (cells, filler) =>
    `| ${widths.map((width, column) => (cells[column] ?? '').padEnd(width, filler)).join(' | ')} |`;
  return [line(texts[0]), line([], '-'), ...texts.slice(1).map((cells) => line(cells))].join('\n');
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

/** The middle one of some times or sizes. With none, as for a contender that is wrong, it is `Infinity`. */
export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1] ?? Infinity;
