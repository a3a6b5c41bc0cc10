import { defineConfig } from 'tsdown';

export default defineConfig({
  entry: ['src/index.ts', 'src/testing.ts', 'src/compat.ts'],
  format: ['esm', 'cjs'],
  platform: 'neutral',
  target: 'es2022',
  // A write that a frozen object refuses must throw in the CommonJS build too.
  outputOptions: { strict: true },
  dts: true,
  logLevel: 'error',
});
