import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (name: string): string => fileURLToPath(new URL(`src/${name}.ts`, import.meta.url));
const units =
  'test/{core,clone,compare,diff,convert,copy,fields,guards,patch,rows,stored,report,shape,compat,robustness,orm,update,lite}/*.test.ts';

export default defineConfig({
  test: {
    testTimeout: 120_000,
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
    coverage: { include: ['src'], reporter: ['text', 'json'] },
    projects: [
      {
        extends: true,
        test: { name: 'source', include: [units] },
        resolve: {
          alias: [
            { find: /^deepsmith$/, replacement: source('index') },
            { find: /^deepsmith\/(.+)$/, replacement: source('$1') },
          ],
        },
      },
      // Without the alias, `deepsmith` resolves through package.json to the build that users get.
      {
        extends: true,
        test: {
          name: 'build',
          include: [units, 'test/{integration,cli}/*.test.ts'],
          server: { deps: { external: [/\/dist\//] } },
        },
      },
    ],
  },
});
