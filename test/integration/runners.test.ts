import { expect, test } from 'vitest';
import { run } from '../support/node.js';

const folder = 'test/fixtures/runners';
const jestConfig = JSON.stringify({ roots: [folder], testRegex: 'with-jest', transform: {} });

test.each([
  [
    'Vitest',
    ['node_modules/vitest/vitest.mjs', 'run', '--root', '.', '--config', `${folder}/vitest.config.js`],
    /4 failed \| 5 passed/,
  ],
  ['Jest', ['node_modules/jest/bin/jest.js', '--config', jestConfig], /4 failed, 5 passed/],
  ['node:test', ['--test', '--test-reporter=spec', `${folder}/with-node.test.cjs`], /pass 1\n.*fail 1/],
])('%s prints our report', (name, parameters, summary) => {
  const { status, output } = run(process.execPath, parameters);
  expect(output).toMatch(summary);
  expect(status).toBe(1);
  expect(output).toMatch(/- {3}age: 24\n\s*\+ {3}age: 25/);
  // Jest prints `actual` and `expected` of any AssertionError itself; the manual says so.
  expect(output.includes('SECRET')).toBe(name === 'Jest');
  if (name !== 'node:test') {
    expect(output).toContain('id: Any<Number>');
    expect(output).toContain('a: ObjectContaining { n: 1, pin: [redacted] }');
    expect(output).toContain('b: StringNotContaining "b"');
    expect(output).toContain('c: ArrayContaining [7]');
    expect(output).toContain('both equal [1]');
  }
});

const placeholders = 'test/fixtures/placeholders';

test.each([
  [
    'Vitest',
    ['node_modules/vitest/vitest.mjs', 'run', '--root', '.', '--config', `${placeholders}/vitest.config.js`],
    /16 passed/,
  ],
  ['Jest', ['node_modules/jest/bin/jest.js', '--config', jestConfig.replace(folder, placeholders)], /16 passed/],
  ['node:test', ['--test', '--test-reporter=spec', `${placeholders}/with-node.test.cjs`], /pass 2\n/],
])('placeholders work under %s', (_, parameters, summary) => {
  const { status, output } = run(process.execPath, parameters);
  expect(output).toMatch(summary);
  expect(status).toBe(0);
});
