/** Work that may pause for a `Descent`: `yield` gives back the descent's result, and any other value as it is. */
export type Steps<Result = unknown> = Generator<unknown, Result, unknown>;

/**
 * A value that is not known until a container has been walked. One level of the copier takes a dozen
 * calls, so plain recursion would run out of stack long before `maxDepth`.
 */
export class Descent {
  constructor(readonly steps: Steps) {}
}

/** The result of a descent, walked with a stack of its own. Any other value is its own result. */
export function resolved(start: unknown): unknown {
  const stack: Steps[] = [];
  let value = start;
  let failed = false;
  for (;;) {
    if (value instanceof Descent) stack.push(value.steps);
    const steps = stack.at(-1);
    if (!steps) break;
    try {
      const next: IteratorResult<unknown> = failed ? steps.throw(value) : steps.next(value);
      if (next.done) stack.pop();
      value = next.value;
      failed = false;
    } catch (error) {
      stack.pop();
      value = error;
      failed = true;
    }
  }
  if (failed) throw value;
  return value;
}
