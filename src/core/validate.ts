import { DeepError, issueAt, refusal } from './errors.js';
import { MAX_ISSUES } from './limits.js';
import { isFunction, isObject } from './objects.js';
import type { Path } from './path.js';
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

/** What a schema has against one place. The message is its own, made safe for a terminal. */
export interface Complaint {
  path: Path;
  message: string;
}

/** What a Standard Schema makes of a value, or else its complaints. */
export function askSchema(schema: StandardSchema, input: unknown): { value?: unknown; complaints?: Complaint[] } {
  const outcome = schema['~standard'].validate(input) as Outcome;
  if (outcome.then) {
    // Nobody waits for this promise, so its rejection would end the process.
    outcome.then(undefined, () => {});
    rethrowOwnError(schema, input);
    throw refusal('CONVERT', 'the schema validates asynchronously; use a synchronous one');
  }
  if (!outcome.issues) return outcome;
  const issues = outcome.issues.length ? outcome.issues : [{ message: 'the schema refused it' }];
  const complaints = issues.slice(0, MAX_ISSUES).map(({ message, path = [] }) => ({
    path: Array.from(path, (step) => (isObject(step) ? step.key : step)),
    message: visible(message),
  }));
  return { complaints };
}

/** What a Standard Schema makes of a value. Each of its complaints becomes an issue with its own path. */
export function validate(schema: StandardSchema, input: unknown): unknown {
  const { value, complaints } = askSchema(schema, input);
  if (complaints) throw new DeepError(complaints.map(({ path, message }) => issueAt(path, 'CONVERT', message)));
  return value;
}
