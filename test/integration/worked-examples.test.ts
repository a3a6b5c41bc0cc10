import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import ts from 'typescript';
import { expect, test } from 'vitest';

const PAGE = readFileSync('docs/architecture.md', 'utf8');
const [sample] = PAGE.match(/(?<=```ts\n).*?(?=```)/s);
const functions = new Set();

/** A file of the copier in which each function notes that it is called. */
function noting({ path }) {
  let contents = readFileSync(path, 'utf8');
  const { statements } = ts.createSourceFile(path, contents, ts.ScriptTarget.Latest, true);
  for (const { name, body } of statements.filter((each) => ts.isFunctionDeclaration(each) && each.body).reverse()) {
    const start = body.getStart() + 1;
    contents = `${contents.slice(0, start)}called.push('${name.text}');${contents.slice(start)}`;
    functions.add(name.text);
  }
  return { contents, loader: 'ts' };
}

const { outputFiles } = await build({
  entryPoints: ['src/index.ts'],
  bundle: true,
  write: false,
  globalName: 'deepsmith',
  plugins: [{ name: 'noting', setup: (bundler) => bundler.onLoad({ filter: /src[\\/]copy[\\/]/ }, noting) }],
});

/** For each call in the sample, the functions that it passes through. */
const traces = [];
const called = [];
const { copy } = new Function('called', `${outputFiles[0].text}; return deepsmith;`)(called);
new Function('copy', sample.replace(/^import .*/, ''))((...parameters) => {
  copy(...parameters);
  traces.push(called.splice(0));
});

test.each([
  ['The general engine', 0, 'copyInLane'],
  ['The lane', 1, 'startCopy'],
])('%s: the call reaches the functions that the page lists, in their order', (title, call, notReached) => {
  const steps = PAGE.split(`### ${title}\n`)[1].match(/^1\. .*?\n\n/ms)[0];
  const listed = steps.match(/(?<=`)\w+(?=`)/g).filter((name) => functions.has(name) || /[a-z][A-Z]/.test(name));
  expect(listed.length).toBeGreaterThan(5);
  expect([...new Set(traces[call])].filter((name) => listed.includes(name))).toEqual(listed);
  expect([functions.has(notReached), traces[call].includes(notReached)]).toEqual([true, false]);
});
