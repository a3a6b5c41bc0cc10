import { readFileSync } from 'node:fs';
import * as deepsmith from 'deepsmith';
import { expect, test } from 'vitest';

const PAGE = readFileSync('docs/migrating.md', 'utf8');

/** What one part of the page says: its text, the bold words of its checklist, and its tables as rows of cells. */
export function partOf(title) {
  const text = PAGE.split(/^## /m).find((part) => part.startsWith(`${title}\n`));
  const cellsOf = (line) =>
    line
      .slice(1, -1)
      .split(' | ')
      .map((cell) => cell.trim());
  return {
    text,
    warnings: [...text.matchAll(/^- \*\*(.*?)[.,:]?\*\*/gm)].map(([, words]) => words),
    tables: (text.match(/(^\|.*\n)+/gm) ?? []).map((table) => table.trim().split('\n').slice(2).map(cellsOf)),
  };
}

/** The code that a cell starts with. */
export const codeIn = (cell) => /^`(.*?)`/.exec(cell)[1];

/** Runs the code of a cell, which may use our exports and the names in `scope`. */
export function runCell(cell, scope) {
  const names = { ...deepsmith, ...scope };
  return new Function(...Object.keys(names), `return ${codeIn(cell)}`)(...Object.values(names));
}

/** Runs a test for each of the things that the page lists, and fails if it lists other things. */
export function testEach(listed, tests) {
  test('what the page lists is what is tested', () => expect(listed).toEqual(Object.keys(tests)));
  for (const [name, body] of Object.entries(tests)) test(name, body);
}
