import type { DeepMatchers } from './report/matchers.js';

export { type DeepMatchers, matchers } from './report/matchers.js';

// @ts-expect-error The runner is the user's. In the built declarations, one that is absent is no error.
declare module 'vitest' {
  interface Matchers extends DeepMatchers {}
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
