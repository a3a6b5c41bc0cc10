import { DeepError } from 'deepsmith';
import { expect } from 'vitest';

/** Asserts that `action` throws a DeepError with `code`, at `path` if one is given, and returns it. */
export function refuses(code, action, path?) {
  let error: DeepError;
  try {
    action();
  } catch (thrown) {
    error = thrown;
  }
  expect(error, `wanted ${code}`).toBeInstanceOf(DeepError);
  expect(error.code, error.message).toBe(code);
  if (path) expect(error.path).toEqual(path);
  return error;
}

/** What `action` returns, or the code and path of its refusal. Any other error is thrown on. */
export function outcome(action) {
  try {
    return { value: action() };
  } catch (error) {
    if (!(error instanceof DeepError)) throw error;
    return { code: error.code, path: error.path };
  }
}
