import { DeepError, issueAt, refusal } from './errors.js';
import { MAX_ISSUES } from './limits.js';
import { isFunction, isObject } from './objects.js';
import { visible } from './text.js';
import type { StandardSchema } from './types.js';

interface Outcome {
  value?: unknown;
  issues?: { message: string; path?: unknown[] }[];
  then?(resolved: undefined, rejected: () => void): void;
}

/** Zod also answers with a promise when a check of the user's throws. Its synchronous method tells the two apart. */
function rethrowOwnError(schema: StandardSchema & { safeParse?: unknown }, input: unknown): void {
  try {
    if (isFunction(schema.safeParse)) schema.safeParse(input);
  } catch (error) {
    if (!/synchronous parse/i.test(String(Object(error).message))) throw error;
  }
}

/** What a Standard Schema makes of a value. Each of its complaints becomes an issue with its own path. */
export function validate(schema: StandardSchema, input: unknown): unknown {
  const outcome = schema['~standard'].validate(input) as Outcome;
  if (outcome.then) {
    // Nobody waits for this promise, so its rejection would end the process.
    outcome.then(undefined, () => {});
    rethrowOwnError(schema, input);
    throw refusal('CONVERT', 'the schema validates asynchronously; use a synchronous one');
  }
  if (!outcome.issues) return outcome.value;
  const complaints = outcome.issues.length ? outcome.issues : [{ message: 'the schema refused it' }];
  throw new DeepError(
    complaints.slice(0, MAX_ISSUES).map(({ message, path = [] }) =>
      issueAt(
        Array.from(path, (step) => (isObject(step) ? step.key : step)),
        'CONVERT',
        visible(message),
      ),
    ),
  );
}
