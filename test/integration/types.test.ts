import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { run } from '../support/node.js';
import { completions, typeErrors } from '../support/typescript.ts';

test.each([false, true])('the type tests compile, with experimentalDecorators: %s', (experimentalDecorators) => {
  expect(typeErrors(['test/fixtures/types.ts'], { experimentalDecorators })).toEqual([]);
});

test.each(['typescript-oldest', 'typescript-newest'])('the type tests compile with %s', (compiler) => {
  const flags = '--noEmit --strict --skipLibCheck --target es2022 --module nodenext --types node'.split(' ');
  // The newest refuses files on the command line beside a tsconfig.json.
  if (compiler === 'typescript-newest') flags.push('--ignoreConfig');
  const { status, output } = run(process.execPath, [
    `node_modules/${compiler}/bin/tsc`,
    ...flags,
    'test/fixtures/types.ts',
  ]);
  expect([output, status]).toEqual(['', 0]);
});

test.each(['merge(tree, {},', 'copy({}, tree,'])('an editor completes the paths in fields: %s', (call) => {
  const source = `import { copy, merge } from 'deepsmith';
    interface Tree { address: { city: string }; parent?: Tree }
    declare const tree: Tree;
    ${call} { fields: { '|': 'must' } });`;
  expect(completions(resolve('test/fixtures/editing.ts'), source)).toEqual(
    expect.arrayContaining(['address.city', 'parent.address']),
  );
});

test('the public types have no any', () => {
  const files = readdirSync('dist').filter((name) => name.endsWith('.d.ts'));
  const hasAny = (node) => node.kind === ts.SyntaxKind.AnyKeyword || ts.forEachChild(node, hasAny);
  expect(files.length).toBeGreaterThan(2);
  expect(
    files.filter((name) =>
      hasAny(ts.createSourceFile(name, readFileSync(`dist/${name}`, 'utf8'), ts.ScriptTarget.Latest)),
    ),
  ).toEqual([]);
});

test('every export has a comment with an example', () => {
  const entries = ['index', 'compat', 'testing', 'lite'].map((name) => `dist/${name}.d.ts`);
  const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const exported = entries.flatMap((entry) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))),
  );
  const hasExample = (symbol) =>
    checker
      .getAliasedSymbol(symbol)
      .getJsDocTags()
      .some(({ name }) => name === 'example');
  expect(exported.length).toBeGreaterThan(40);
  expect(exported.filter((symbol) => !hasExample(symbol)).map(({ name }) => name)).toEqual([]);
});
