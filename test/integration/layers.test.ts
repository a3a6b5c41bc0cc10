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

const filesOf = (folder) =>
  readdirSync(folder, { recursive: true }).flatMap((name) => (name.endsWith('.ts') ? join(folder, name) : []));

/** What the files of a folder import, at any depth. */
function importsOf(folder) {
  return filesOf(folder).flatMap((file) => {
    const imports = [...readFileSync(file, 'utf8').matchAll(/(?:\{([^}]*)\} )?from '(\.[^']+)'/g)];
    return imports.map(([, names, path]) => ({ file, names: names?.trim(), path: join(dirname(file), path) }));
  });
}

const aboveCore = Object.keys(MAY_IMPORT).flatMap((folder) => (folder === 'core' ? [] : importsOf(`src/${folder}`)));

test('only core knows MikroORM, and the stores of the other ORMs', () => {
  expect(aboveCore.filter(({ path }) => /mikro-orm|orm-stores/.test(path))).toEqual([]);
});

test("outside core, one file clones Mongoose's documents, and the others only ask for its nested views", () => {
  const knowing = aboveCore.filter(({ path, names }) => /mongoose/.test(path) && names !== 'isViewOfStore');
  expect(knowing.map(({ file }) => file)).toEqual(['src/clone/documents.ts']);
});

test('no two files declare a type of one name', () => {
  const names = filesOf('src').flatMap(
    (file) => readFileSync(file, 'utf8').match(/(?<=^(export )?(interface|type|class) )\w+/gm) ?? [],
  );
  expect(names).toContain('DeepError');
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});

test.each(readdirSync('src').filter((name) => !name.includes('.')))('src/%s imports only from below', (folder) => {
  const imported = importsOf(`src/${folder}`).map(({ path }) => path.split(sep)[1]);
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
