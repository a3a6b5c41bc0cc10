import type { DeepMatchers } from './report/matchers.js';

export { type DeepMatchers, matchers } from './report/matchers.js';

/** The type parameters of Vitest's `Matchers` differ between versions, so the result is taken from its own `toEqual`. */
interface VitestMatchers {
  /** Passes when the value deeply equals `expected`. Asymmetric matchers and Standard Schemas work inside it. */
  toDeepEqual(
    ...parameters: Parameters<DeepMatchers['toDeepEqual']>
  ): this extends { toEqual(expected: never): infer Result } ? Result : undefined;
}

// @ts-expect-error The runner is the user's. In the built declarations, one that is absent is no error.
declare module 'vitest' {
  interface Matchers extends VitestMatchers {}
}

// @ts-expect-error As above, for `@jest/globals`.
declare module 'expect' {
  interface Matchers<R> extends DeepMatchers<R> {}
}

declare global {
  namespace jest {
    interface Matchers<R> extends DeepMatchers<R> {}
  }
}
