import { equalWith } from '../compare/equal.js';
import { resolveCompareOptions } from '../compare/options.js';
import { noteHeavyBranch } from '../compare/run.js';
import type { CompareOptions } from '../compare/types.js';
import { equalInLane } from '../compare/walk.js';
import { anything } from '../core/options.js';
import { arrayGuard, compileLane, functionFor, heavyBranchCheck, keyGuard, literal, plainGuard } from './compile.js';
import type { Shape } from './shape.js';

const DEPART = 'return lane(run, a, b, depth);';

function comparePart(key: string, shape: number): string {
  return `x = a[${key}]; y = b[${key}]; if (x !== y && !${functionFor(shape)}(run, x, y, depth + 1)) return false;`;
}

function writeArray([item]: number[]): string {
  return `if (run.remembersPairs || !(${arrayGuard('a')} && ${arrayGuard('b')})) ${DEPART}
    const length = a.length, start = run.work;
    if (length !== b.length) return false;
    try {
      for (at = 0; at < length; at++) { ${comparePart('at', item)} }
    } catch (error) { throw unwind(error, at); }
    run.work += length;
    ${heavyBranchCheck('a')}`;
}

function writeObject(keys: string[], children: number[], symbols: boolean): string {
  const guard = (name: string): string =>
    `if (typeof ${name} !== 'object' || ${name} === null) ${DEPART}
    ${keyGuard(name, keys, DEPART)}
    if (!(${plainGuard(name, keys, symbols)})) ${DEPART}`;
  return `${guard('a')} ${guard('b')}
    try {
      ${keys.map((key, index) => `at = ${literal(key)}; ${comparePart(literal(key), children[index])}`).join('\n')}
    } catch (error) { throw unwind(error, at); }
    run.work += ${keys.length};`;
}

function writeEqual({ keys, children }: Shape, symbols: boolean): string {
  return `(run, a, b, depth) { let count, at, x, y; ${keys ? writeObject(keys, children, symbols) : writeArray(children)} return true; }`;
}

/**
 * An `equal` whose options are checked once, and used for every call. With a `sample`, it is faster on
 * values of that shape, and gives the same result on all others.
 *
 * @example
 * const sameRows = createEqual({ symbols: false, sample: [{ id: 0, name: '' }] });
 */
export function createEqual(options: CompareOptions & { sample?: unknown } = {}): (a: unknown, b: unknown) => boolean {
  const scope = resolveCompareOptions(options, { sample: anything });
  const lane = compileLane(options.sample, { lane: equalInLane, noteHeavyBranch }, (shape) =>
    writeEqual(shape, scope.symbols),
  );
  return (a, b) => equalWith(scope, a, b, lane);
}
