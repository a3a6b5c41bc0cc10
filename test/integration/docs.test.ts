import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import * as deepsmith from 'deepsmith';
import ts from 'typescript';
import { afterAll, expect, test, vi } from 'vitest';
import { deadAnchors, deadLinks } from '../support/links.js';
import { outcome } from '../support/refuses.ts';
import { typeErrors } from '../support/typescript.ts';

// In a sample, `// => value` shows a statement's result and `// throws CODE` its refusal. A `text` block right
// after a sample is what it prints.

const SCRATCH = resolve('.scratch/docs');
const EXAMPLES = 'docs/examples/orms';
const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

mkdirSync(SCRATCH, { recursive: true });
afterAll(() => rmSync(SCRATCH, { recursive: true }));

const inPages = pages.flatMap((page) =>
  [...readFileSync(page, 'utf8').matchAll(/```(?:ts|js)\n(.*?)```(?:\n\n```text\n(.*?)\n```)?/gs)].map(
    ([, code, printed], index) => {
      const file = `${SCRATCH}/${page.replace(/\W/g, '-')}-${index + 1}.ts`;
      writeFileSync(file, code);
      return { name: `${page}, sample ${index + 1}`, file, code, printed };
    },
  ),
);

const inFiles = readdirSync(EXAMPLES).map((name) => {
  const [file, code] = [`${SCRATCH}/${name}`, readFileSync(`${EXAMPLES}/${name}`, 'utf8')];
  writeFileSync(file, code);
  return { name: `${EXAMPLES}/${name}`, file, code };
});
const samples = [...inPages, ...inFiles];

/** The sample with each shown result turned into a call of `shown`. */
function withChecks(code) {
  const { statements } = ts.createSourceFile('sample.ts', code, ts.ScriptTarget.Latest, true);
  const checked = statements.map((statement) => {
    const [, result, refusal] = /^\s*\/\/ (?:=> (.*)|throws (\w+))/.exec(code.slice(statement.end)) ?? [];
    if (!result && !refusal) return statement.getText();
    return `shown(() => (${statement.expression.getText()}), ${result ? `{ value: ${result} }` : `{ code: '${refusal}' }`});`;
  });
  return ts.transpile(checked.join('\n'), { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 });
}

test('every sample type-checks', () => {
  expect(samples.length).toBeGreaterThan(20);
  expect(typeErrors(samples.map(({ file }) => file))).toEqual([]);
});

test.each(samples)('$name gives what it shows', async ({ file, code, printed }) => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  vi.stubEnv('FORCE_COLOR', '0');
  let checks = 0;
  vi.stubGlobal('shown', (action, expected) => {
    const { path: _, ...actual } = outcome(action);
    expect(actual).toEqual(expected);
    checks++;
  });
  writeFileSync(`${file}.mjs`, withChecks(code));
  await import(`${file}.mjs`);
  const output = log.mock.calls.join('\n');
  log.mockRestore();
  expect([checks, output]).toEqual([code.match(/\/\/ (=>|throws) /g)?.length ?? 0, printed ?? '']);
});

test.each(pages)('the links of %s lead somewhere', (page) => {
  expect(deadLinks(page)).toEqual([]);
});

test.each(pages)('the sections that %s links to exist', (page) => {
  expect(deadAnchors(page)).toEqual([]);
});

test('the reference names every export', () => {
  const reference = readFileSync('docs/api.md', 'utf8');
  expect(Object.keys(deepsmith).filter((name) => !new RegExp(`\`${name}\\b`).test(reference))).toEqual([]);
});
