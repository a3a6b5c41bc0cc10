// Installs the package as users do. It needs the npm registry and git, so it is not part of `npm test`.
import assert from 'node:assert/strict';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { deadAnchors, deadLinks } from '../support/links.js';
import { node, ROOT, succeed } from '../support/node.js';

const scratch = mkdtempSync(join(tmpdir(), 'deepsmith-'));
after(() => rmSync(scratch, { recursive: true }));

succeed('npm', ['pack', '--pack-destination', scratch]);
const tarball = join(scratch, readdirSync(scratch)[0]);

function install(name, source) {
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "private": true }');
  succeed('npm', ['install', '--prefer-offline', source], { cwd });
  return cwd;
}

function assertUsable(cwd) {
  writeFileSync(join(cwd, 'a.yaml'), 'port: 80 # http\n');
  writeFileSync(join(cwd, 'b.json'), '{ "port": 81 }');
  assert.equal(succeed('node_modules/.bin/deepsmith', ['merge', 'a.yaml', 'b.json'], { cwd }), 'port: 81 # http\n');
  const use =
    'console.log(JSON.stringify([a.merge({ n: [1] }, { n: [2] }), b.isEqual([1], [1]), c.matchers.toDeepEqual(1, 2).pass, d.diff(1, 2).length]))';
  for (const [type, load] of [
    ['module', 'await import'],
    ['commonjs', 'require'],
  ]) {
    const code = `const a = ${load}('deepsmith'), b = ${load}('deepsmith/compat'), c = ${load}('deepsmith/testing'), d = ${load}('deepsmith/lite'); ${use}`;
    assert.equal(node([`--input-type=${type}`, '-e', code], { cwd }).trim(), '[{"n":[1,2]},true,false,1]');
  }
}

test('the tarball works from ESM, CommonJS and strict TypeScript, with few dependencies', () => {
  const cwd = install('tarball', tarball);
  assertUsable(cwd);
  assert.deepEqual(
    readdirSync(join(cwd, 'node_modules')).filter((name) => name[0] !== '.'),
    ['commander', 'deepsmith', 'jsonc-parser', 'type-fest', 'yaml'],
  );
  for (const name of ['uses.mts', 'uses.cts'])
    copyFileSync(join(ROOT, 'test/fixtures/consumer/uses.ts'), join(cwd, name));
  copyFileSync(join(ROOT, 'test/fixtures/consumer/requires.cts'), join(cwd, 'requires.cts'));
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  node(
    [
      tsc,
      '--strict',
      '--exactOptionalPropertyTypes',
      '--module',
      'node16',
      '--target',
      'es2022',
      '--lib',
      'es2022',
      'uses.mts',
      'uses.cts',
      'requires.cts',
    ],
    { cwd },
  );
  for (const name of ['uses.mjs', 'uses.cjs', 'requires.cjs']) node([name], { cwd });
});

test('the installed package has the whole manual, and each of its links leads somewhere', () => {
  const installed = join(install('manual', tarball), 'node_modules/deepsmith');
  const filesIn = (root) => readdirSync(join(root, 'docs'), { recursive: true }).sort();
  assert.deepEqual(filesIn(installed), filesIn(ROOT));
  const pages = readdirSync(installed, { recursive: true }).filter((name) => name.endsWith('.md'));
  assert.ok(pages.includes('README.md'));
  for (const page of pages) {
    assert.deepEqual(deadLinks(join(installed, page)), [], page);
    assert.deepEqual(deadAnchors(join(installed, page)), [], page);
  }
});

const [ALIAS, OVERRIDES] = readFileSync(join(ROOT, 'docs/migrating.md'), 'utf8').match(/(?<=```sh\n).*?(?=```)/gs);

// fast-deep-equal takes any two Sets for equal by design, so they show which of the two ajv runs on.
const USES_AJV = `
  import Ajv from 'ajv';
  const isUnique = new Ajv().compile({ type: 'array', uniqueItems: true });
  const bare = (n) => Object.assign(Object.create(null), { n });
  console.log([[new Set([1]), new Set([2])], [{ n: 1 }, { n: 1 }], [bare(1), bare(2)]].map(isUnique).join());`;

function installWithAjv(name) {
  const cwd = install(name, tarball);
  const { devDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  succeed(
    'npm',
    ['install', '--prefer-offline', ...['ajv', 'esbuild'].map((each) => `${each}@${devDependencies[each]}`)],
    { cwd },
  );
  succeed('npm', ['pkg', 'set', 'type=module'], { cwd });
  writeFileSync(join(cwd, 'app.js'), USES_AJV);
  assert.equal(node(['app.js'], { cwd }), 'false,false,true\n');
  return cwd;
}

test("ajv runs on our entry through the manual's alias", () => {
  const cwd = installWithAjv('alias');
  succeed('sh', ['-ec', ALIAS], { cwd });
  assert.equal(node(['bundle.cjs'], { cwd }), 'true,false,true\n');
});

test("ajv runs on our entry through the manual's overrides, also after npm ci", () => {
  const cwd = installWithAjv('overrides');
  for (const commands of [OVERRIDES, 'npm ci']) {
    succeed('sh', ['-ec', commands], { cwd });
    assert.equal(node(['app.js'], { cwd }), 'true,false,true\n');
  }
  assert.equal(node(['-p', "require('fast-deep-equal/es6')([1], [1])"], { cwd }), 'true\n');
});

test('publint and Are the Types Wrong find nothing', () => {
  assert.match(succeed('npx', ['publint', 'run', tarball, '--strict', '--level', 'warning']), /All good/);
  assert.match(succeed('npx', ['attw', tarball]), /No problems found/);
});

test('a git URL installs and builds the last commit', () => {
  assertUsable(install('git', `git+${pathToFileURL(ROOT)}`));
});
