import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { run } from '../support/node.js';
import { checking, completions, typeErrors } from '../support/typescript.ts';

const TYPE_TESTS = ['types', 'row-types', 'front-types', 'compat-types'].map((name) => `test/fixtures/${name}.ts`);

test.each([false, true])('the type tests compile, with experimentalDecorators: %s', (experimentalDecorators) => {
  expect(typeErrors(TYPE_TESTS, { experimentalDecorators })).toEqual([]);
});

test.each(['typescript-oldest', 'typescript-newest'])('the type tests compile with %s', (compiler) => {
  const flags = '--noEmit --strict --skipLibCheck --target es2022 --module nodenext --types node'.split(' ');
  // The newest refuses files on the command line beside a tsconfig.json.
  if (compiler === 'typescript-newest') flags.push('--ignoreConfig');
  const { status, output } = run(process.execPath, [`node_modules/${compiler}/bin/tsc`, ...flags, ...TYPE_TESTS]);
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

describe('on 40 models with 14 relations each', () => {
  const file = resolve('test/fixtures/editing.ts');
  const relation = (model, nth) => `link${nth}: Model${(model + nth + 1) % 40}${nth % 2 ? '[]' : ''};`;
  const model = (_, index) =>
    `interface Model${index} { id: number; role: string; at?: Date; ${Array.from({ length: 14 }, (_, nth) => relation(index, nth)).join(' ')} }`;
  const program = (call) => `import * as deepsmith from 'deepsmith';
    ${Array.from({ length: 40 }, model).join('\n')}
    declare const row: Model0, body: unknown;
    deepsmith.${call};`;

  test.each([
    "merge(row, body, { fields: { link1: { key: 'id' } } })",
    "merge(row, { role: 'a' }, { fields: { link1: { key: 'id' } }, ignore: 'id' })",
    "copy(body, row, { fields: { 'link0.role': '-' } })",
    "changeset(row, row, { nested: true, key: 'id' }).link0?.link2?.role",
    "paths<Model0>()('role', 'link1.*.link0.link3.id')",
  ])('%s takes under 100,000 instantiations', (call) => {
    const { errors, instantiations } = checking(file, program(call));
    expect(errors).toEqual([]);
    expect(instantiations).toBeGreaterThan(0);
    expect(instantiations).toBeLessThan(100_000);
  });

  test.each([
    "merge(row, body, { fields: { '|': '-' } })",
    "merge(row, body, { fields: { link1: { key: '|' } } })",
    "merge(row, body, { ignore: '|' })",
    "copy(body, row, { only: ['id', '|'] })",
    "clone(row, { ignore: '|' })",
    "toPlain(row, { ignore: '|' })",
    "equal(row, row, { ignore: ['|'] })",
    "diff([row], [row], { key: '|' })",
    "changeset(row, row, { only: '|' })",
    "changedPaths(row, row, { ignore: '|' })",
    "diffRows([row], [row], { key: '|' })",
    "assertEqual(row, {}, { only: '|' })",
    "paths<Model0>()('|')",
  ])('an editor completes the names in %s', (call) => {
    expect(completions(file, program(call))).toEqual(expect.arrayContaining(['role', 'link13']));
  });

  test('the compiler names the paths that would fit', () => {
    const source = program("paths<{ home: { city: string; zip: number } }>()('home.ctiy')");
    expect(checking(file, source).errors).toEqual([expect.stringMatching(/"home.city" \| "home.zip"/)]);
  });
});

test('the public types have no any', () => {
  const files = readdirSync('dist', { recursive: true }).filter((name) => name.endsWith('.d.ts'));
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
