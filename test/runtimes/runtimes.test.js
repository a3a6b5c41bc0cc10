// Runs the build on other runtimes. They are installed in this folder, from the npm packages for Linux on x64.
import { equal, match } from 'node:assert/strict';
import { resolve } from 'node:path';
import { before, test } from 'node:test';
import { build } from 'esbuild';
import { run } from '../support/node.js';

const SCRATCH = '.scratch/runtimes';
const installed = (path) => `test/runtimes/node_modules/${path}`;
const DENO = [installed('@deno/linux-x64-glibc/deno'), 'run', '--no-prompt', '--no-config'];

const RUNTIMES = {
  'this Node': [process.execPath],
  'Node 22': [installed('node-22/bin/node')],
  'Node 24': [installed('node-24/bin/node')],
  'Node 26': [installed('node-26/bin/node')],
  Bun: [installed('@oven/bun-linux-x64/bin/bun')],
  Deno: DENO,
};

/** Leaves the build out of a bundle, so that each runtime loads it as it is shipped. */
const shippedBuild = {
  name: 'shipped build',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^deepsmith/ }, ({ path }) => ({
      path: resolve(`dist/${path.split('/')[1] ?? 'index'}.js`),
      external: true,
    })),
};

before(() =>
  build({
    entryPoints: ['test/runtimes/kinds.js', 'test/runtimes/exports.js'],
    outdir: SCRATCH,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    keepNames: true,
    format: 'esm',
    platform: 'node',
    banner: { js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);" },
    plugins: [shippedBuild],
  }),
);

for (const [name, command] of Object.entries(RUNTIMES)) {
  for (const cases of ['kinds', 'exports']) {
    test(`${cases} on ${name}`, () => {
      // The other libraries in the table of kinds read the environment. The exports get no permission at all.
      const permissions = command === DENO && cases === 'kinds' ? ['--allow-env', '--allow-sys'] : [];
      const { status, output } = run(command[0], [...command.slice(1), ...permissions, `${SCRATCH}/${cases}.mjs`]);
      equal(output.trim().replace(/^\d+ /, ''), 'passed');
      equal(status, 0);
    });
  }
}

test("placeholders under Bun's test runner", () => {
  const { status, output } = run(RUNTIMES.Bun[0], ['test', './test/fixtures/placeholders/with-bun.test.js']);
  match(output, /16 pass/);
  equal(status, 0);
});
