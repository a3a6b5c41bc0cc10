import { defineConfig } from 'tsdown';

export default defineConfig([
  {
    entry: [
      'src/index.ts',
      'src/testing.ts',
      'src/compat.ts',
      'src/lite.ts',
      'src/compat/fast-deep-equal.ts',
      'src/compat/lodash.clonedeepwith.ts',
    ],
    format: ['esm', 'cjs'],
    platform: 'neutral',
    target: 'es2022',
    // A write that a frozen object refuses must throw in the CommonJS build too.
    outputOptions: { strict: true },
    // Otherwise a sum of named bits looks like work to a user's bundler, which then keeps it in every bundle.
    inputOptions: { optimization: { inlineConst: { mode: 'all' } } },
    dts: true,
    logLevel: 'error',
  },
  {
    // Git starts the command once for each file, and Node starts CommonJS a tenth sooner.
    entry: ['src/cli/main.ts'],
    outDir: 'dist/cli',
    format: 'cjs',
    // Repositories that are set up for it know the command as `main.js`, so its folder says what that is.
    outExtensions: () => ({ js: '.js' }),
    plugins: [
      {
        name: 'commonjs-folder',
        generateBundle() {
          this.emitFile({ type: 'asset', fileName: 'package.json', source: '{ "type": "commonjs" }\n' });
        },
      },
    ],
    // It runs on the library's own build, as any user does.
    deps: { neverBundle: ['deepsmith'] },
    outputOptions: { strict: true, paths: { deepsmith: '../index.cjs' } },
    platform: 'node',
    target: 'es2022',
    dts: false,
    logLevel: 'error',
  },
]);
