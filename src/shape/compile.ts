import { relocate } from '../core/errors.js';
import { unwind } from '../core/lanes.js';
import { HEAVY_BRANCH } from '../core/limits.js';
import { isSparse, SPARSE_LENGTH } from '../core/objects.js';
import { escaped } from '../core/text.js';
import { type Shape, shapesOf } from './shape.js';

/** The only way that a key enters generated code: as an escaped string literal. */
export function literal(key: string): string {
  return `"${key.replace(/\W/g, escaped)}"`;
}

/** The name of the function for a shape. What has none goes to the usual fast lane. */
export function functionFor(shape: number): string {
  return shape < 0 ? 'lane' : `shape${shape}`;
}

/** Code that runs `otherwise` unless the object `name` has exactly `keys`, in order. `for…in` allocates nothing. */
export function keyGuard(name: string, keys: string[], otherwise: string): string {
  const cases = keys.map((key, index) => `case ${index}: if (key === ${literal(key)}) continue; break;`);
  return `count = 0;
    for (const key in ${name}) { switch (count++) { ${cases.join(' ')} } ${otherwise} }
    if (count !== ${keys.length}) ${otherwise}`;
}

/** Code that is true when `name`, which has `keys`, is an object literal that the usual lane would walk. */
export function plainGuard(name: string, keys: string[], symbols: boolean): string {
  // Asking for a key tells the optimiser the object's layout, and then its prototype is free.
  const layout = keys.length ? `${literal(keys[0])} in ${name} && ` : '';
  const noSymbols = symbols ? ` && symbolsOf(${name}).length === 0` : '';
  return `${layout}getPrototypeOf(${name}) === Object.prototype && !isArray(${name})${noSymbols}`;
}

/** Code that is true when `name` is an ordinary array that a loop can walk. */
export function arrayGuard(name: string): string {
  const ordinary = `isArray(${name}) && ${name}.length >= 0 && getPrototypeOf(${name}) === Array.prototype`;
  return `${ordinary} && (${name}.length <= ${SPARSE_LENGTH} || !isSparse(${name}))`;
}

/** Code that notes a heavy branch, as the usual lane does. */
export function heavyBranchCheck(name: string): string {
  return `if (run.work - start > ${HEAVY_BRANCH}) noteHeavyBranch(run, ${name}, start);`;
}

/** What some code returns, which can name the `helpers`; `undefined` when code generation is forbidden. */
export function generate<Result>(helpers: object, code: string): Result | undefined {
  const scope = {
    ...helpers,
    isArray: Array.isArray,
    getPrototypeOf: Object.getPrototypeOf,
    symbolsOf: Object.getOwnPropertySymbols,
  };
  try {
    // Constants, unlike parameters, can be inlined by the optimiser.
    return new Function('scope', `'use strict'; const { ${Object.keys(scope)} } = scope;\n${code}`)(scope);
  } catch (error) {
    // Engines refuse code generation with an EvalError, and hardened ones with a TypeError.
    if (error instanceof SyntaxError) throw error;
    return undefined;
  }
}

/**
 * Builds a lane for a sample, from one function for each shape. Returns `undefined` when the sample has
 * no shape, or code generation is forbidden.
 */
export function compileLane<Lane>(
  sample: unknown,
  helpers: { lane: Lane; noteHeavyBranch: unknown },
  write: (shape: Shape) => string,
): Lane | undefined {
  let shapes: Shape[];
  try {
    shapes = shapesOf(sample);
  } catch (error) {
    throw relocate(error, []);
  }
  if (!shapes.length) return undefined;
  const functions = shapes.map((shape, number) => `function ${functionFor(number)}${write(shape)}`);
  return generate(
    { ...helpers, unwind, isSparse },
    `${functions.join('\n')}\nreturn ${functionFor(shapes.length - 1)};`,
  );
}
