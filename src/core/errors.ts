import { MAX_ISSUES } from './limits.js';
import { isObject } from './objects.js';
import { formatPath, type Path } from './path.js';
import { describe, quote } from './text.js';

/**
 * Why a call was refused.
 *
 * @example
 * const code: ErrorCode = 'CONVERT';
 */
export type ErrorCode =
  | 'CONVERT'
  | 'REQUIRED'
  | 'UNKNOWN_FIELD'
  | 'AMBIGUOUS'
  | 'READONLY'
  | 'PRIVATE_STATE'
  | 'CYCLE'
  | 'DEPTH'
  | 'CONFLICT'
  | 'PATCH'
  | 'OPTIONS'
  | 'CALLBACK';

/**
 * One problem that a call found. The message starts with the path.
 *
 * @example
 * const fields = error.issues.map((issue: Issue) => issue.path.join('.'));
 */
export interface Issue {
  code: ErrorCode;
  path: Path;
  message: string;
  /** Tells some problems from others of their code. It is not enumerable, since `found` may be a secret. */
  detail?: {
    reason: 'failed-test' | 'no-such-place' | 'not-an-object' | 'null-in-merge-patch' | 'unknown-class';
    /** The value that is no object, or the name of the class. */
    found?: unknown;
  };
}

const BRAND = /* @__PURE__ */ Symbol.for('deepsmith.error');

/**
 * The error that deepsmith throws. `code` and `path` are those of the first of its `issues`.
 *
 * @example
 * try {
 *   convert('old', Number);
 * } catch (error) {
 *   if (error instanceof DeepError) console.log(error.code, error.issues);
 * }
 */
export class DeepError extends Error {
  override name = 'DeepError';
  readonly code: ErrorCode;
  readonly path: Path;
  readonly issues: Issue[];

  constructor(issues: Issue[], options?: { cause?: unknown }) {
    const lines = issues.slice(0, 20).map((issue) => issue.message);
    const count = issues.length < MAX_ISSUES ? issues.length : `At least ${MAX_ISSUES}`;
    super((issues.length > 1 ? [`${count} problems:`, ...lines] : lines).join('\n  '), options);
    this.code = issues[0].code;
    this.path = issues[0].path;
    this.issues = issues.length > MAX_ISSUES ? issues.slice(0, MAX_ISSUES) : issues;
    Object.defineProperty(this, BRAND, { value: true });
  }

  /** Lets `instanceof` hold when one process loads both the ES module and the CommonJS build. */
  static override [Symbol.hasInstance](error: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: a subclass must keep the ordinary check
    const { prototype } = this;
    return (
      isObject(error) &&
      (prototype === DeepError.prototype ? BRAND in error : Object.prototype.isPrototypeOf.call(prototype, error))
    );
  }
}

/** One problem, with its path written into the message. */
export function issueAt(path: Path, code: ErrorCode, detail: string): Issue {
  return { code, path, message: `${formatPath(path)}: ${detail}` };
}

/** A DeepError for one problem. Without a path, the caller's caller supplies it through `relocate`. */
export function refusal(code: ErrorCode, detail: string, path: Path = []): DeepError {
  return new DeepError([issueAt(path, code, detail)]);
}

function withDetail(issue: Issue, value: Issue['detail']): Issue {
  return value ? Object.defineProperty(issue, 'detail', { value }) : issue;
}

/** Gives a refusal the `detail` by which a program can put it in its own words. */
export function detailed(error: DeepError, detail: Issue['detail']): DeepError {
  withDetail(error.issues[0], detail);
  return error;
}

/** One error with the issues of all these, and the first cause among them. */
export function joinErrors(errors: DeepError[]): DeepError {
  return new DeepError(
    errors.flatMap(({ issues }) => issues),
    errors.find((each) => 'cause' in each),
  );
}

/** The refusal of nesting past `maxDepth`. */
export function tooDeep(maxDepth: number): DeepError {
  return refusal('DEPTH', `nested deeper than ${maxDepth} levels; raise maxDepth, up to 10000`);
}

/** The result of `work`, or `undefined` when it is refused with `DEPTH`. */
export function unlessTooDeep<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof DeepError && error.code === 'DEPTH') return undefined;
    throw error;
  }
}

/** The refusal of a cycle under `references: 'tree'`. */
export function cycle(): DeepError {
  return refusal('CYCLE', "refers back to its own container; use references: 'preserve'");
}

/** Turns anything thrown below `prefix` into a DeepError whose paths start there. */
export function relocate(error: unknown, prefix: Path): DeepError {
  if (error instanceof DeepError) {
    if (!prefix.length) return error;
    const issues = error.issues.map(({ code, path, message, detail }) =>
      withDetail(issueAt(prefix.concat(path), code, message.replace(`${formatPath(path)}: `, '')), detail),
    );
    return new DeepError(issues, 'cause' in error ? error : undefined);
  }
  const text = isObject(error) && typeof error.message === 'string' ? error.message : describe(error);
  if (/^(Maximum call stack|too much recursion)/.test(text)) {
    return refusal('DEPTH', 'nested deeper than the call stack allows; flatten the data', prefix);
  }
  // A user's callback, a library's getter and JavaScript itself cannot be told apart here, so no one is blamed.
  return new DeepError([issueAt(prefix, 'CALLBACK', `failed with ${quote(text, 200)}; see the cause`)], {
    cause: error,
  });
}
