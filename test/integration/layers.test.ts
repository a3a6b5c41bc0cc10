import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';

const BASE = ['core', 'fields', 'guards'];

/** The folders that each folder of `src` may import from. */
const MAY_IMPORT = {
  core: [],
  fields: ['core'],
  guards: ['core', 'fields'],
  update: ['core'],
  lite: ['core'],
  clone: BASE,
  compare: BASE,
  convert: BASE,
  diff: [...BASE, 'compare'],
  copy: [...BASE, 'clone', 'compare', 'convert'],
  patch: [...BASE, 'clone', 'compare', 'diff'],
  rows: [...BASE, 'clone', 'compare', 'convert', 'copy', 'diff', 'patch', 'report'],
  // The command knows the library only by its package name.
  cli: [],
  stored: [...BASE, 'compare', 'patch'],
  report: [...BASE, 'compare', 'diff'],
  shape: [...BASE, 'clone', 'compare', 'convert', 'copy'],
  compat: [...BASE, 'clone', 'compare'],
};

/** The files that those in a folder import, at any depth. */
function importsOf(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.ts'));
  return files.flatMap((name) => {
    const imports = [...readFileSync(join(folder, name), 'utf8').matchAll(/from '(\.[^']+)'/g)];
    return imports.map(([, path]) => join(folder, dirname(name), path));
  });
}

test('only core knows an ORM by name', () => {
  const folders = Object.keys(MAY_IMPORT).filter((folder) => folder !== 'core');
  const imported = folders.flatMap((folder) => importsOf(`src/${folder}`));
  expect(imported.filter((path) => /mikro-orm|orm-stores/.test(path))).toEqual([]);
});

test.each(readdirSync('src').filter((name) => !name.includes('.')))('src/%s imports only from below', (folder) => {
  const imported = importsOf(`src/${folder}`).map((path) => path.split(sep)[1]);
  expect(imported.filter((name) => name !== folder && !MAY_IMPORT[folder].includes(name))).toEqual([]);
});

test('the lite entry reaches nothing that reads classes or registrations', () => {
  const reached = new Set(['src/lite.ts']);
  for (const file of reached) {
    const imports = readFileSync(file, 'utf8').matchAll(/^(?:import|export) (?!type )[^;]*from '(\.[^']+)\.js'/gm);
    for (const [, path] of imports) reached.add(join(dirname(file), `${path}.ts`));
  }
  expect([...reached].filter((file) => file.startsWith('src/core/')).sort()).toEqual(
    ['errors', 'limits', 'objects', 'path', 'remove', 'text', 'values/markers'].map((name) => `src/core/${name}.ts`),
  );
});
