import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const BASE = ['core', 'fields'];

/** The folders that each folder of `src` may import from. */
const MAY_IMPORT = {
  core: [],
  fields: ['core'],
  clone: BASE,
  compare: BASE,
  convert: BASE,
  diff: [...BASE, 'compare'],
  copy: [...BASE, 'clone', 'compare', 'convert'],
  patch: [...BASE, 'clone', 'compare', 'diff'],
  report: [...BASE, 'compare', 'diff'],
  shape: [...BASE, 'clone', 'compare'],
  compat: [...BASE, 'clone', 'compare'],
};

test.each(readdirSync('src').filter((name) => !name.includes('.')))('src/%s imports only from below', (folder) => {
  const source = readdirSync(`src/${folder}`).map((name) => readFileSync(`src/${folder}/${name}`, 'utf8'));
  const imported = [...source.join().matchAll(/from '\.\.\/(\w+)/g)].map(([, name]) => name);
  expect(imported.filter((name) => !MAY_IMPORT[folder].includes(name))).toEqual([]);
});
