import { defineConfig } from 'tsdown';

export default defineConfig([
  {
    entry: ['src/index.ts', 'src/testing.ts', 'src/compat.ts', 'src/lite.ts'],
    format: ['esm', 'cjs'],
    platform: 'neutral',
    target: 'es2022',
    // A write that a frozen object refuses must throw in the CommonJS build too.
    outputOptions: { strict: true },
    dts: true,
    logLevel: 'error',
  },
  {
    // The command imports the library by its name, as any user does.
    entry: ['src/cli/main.ts'],
    outDir: 'dist/cli',
    deps: { neverBundle: ['deepsmith'] },
    platform: 'node',
    target: 'es2022',
    fixedExtension: false,
    dts: false,
    logLevel: 'error',
  },
]);
