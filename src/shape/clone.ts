import { cloneWith } from '../clone/clone.js';
import { cloneInLane } from '../clone/lane.js';
import { type CloneOptions, type CloneSettings, resolveCloneOptions } from '../clone/options.js';
import { noteHeavyBranch } from '../clone/run.js';
import { anything } from '../core/options.js';
import { arrayGuard, compileLane, functionFor, heavyBranchCheck, keyGuard, literal, plainGuard } from './compile.js';
import type { Shape } from './shape.js';

const DEPART = 'return lane(run, value, depth);';

function writeArray([item]: number[], remember: string): string {
  return `if (!(${arrayGuard('value')}) || value.length === 2 && typeof value[0] === 'number') ${DEPART}
    const length = value.length, start = run.work, copy = new Array(length);
    run.work += length;
    ${remember}
    let index = 0;
    try {
      for (; index < length; index++) {
        const item = value[index];
        if (typeof item === 'object' && item !== null) copy[index] = ${functionFor(item)}(run, item, depth + 1);
        else if (item !== undefined || index in value) copy[index] = item;
      }
    } catch (error) { throw unwind(error, index); }
    ${heavyBranchCheck('value')}
    return copy;`;
}

function writeObject(keys: string[], children: number[], symbols: boolean, remember: string): string {
  const reads = keys.map((key, index) => `at = ${literal(key)}; const part${index} = value[${literal(key)}];`);
  const childCopies = keys.map(
    (key, index) =>
      `if (typeof part${index} === 'object' && part${index} !== null) {
        at = ${literal(key)}; copy[${literal(key)}] = ${functionFor(children[index])}(run, part${index}, depth + 1);
      }`,
  );
  // The literal is made before the children are cloned, so that a cycle finds it.
  return `let count, at;
    ${keyGuard('value', keys, DEPART)}
    if (!(${plainGuard('value', keys, symbols)})) ${DEPART}
    run.work += ${keys.length};
    try {
      ${reads.join('\n')}
      const copy = { ${keys.map((key, index) => `${literal(key)}: part${index}`)} };
      ${remember}
      ${childCopies.join('\n')}
      return copy;
    } catch (error) { throw unwind(error, at); }`;
}

function writeClone({ keys, children }: Shape, { tree, symbols }: CloneSettings): string {
  const recall = tree ? '' : 'const known = run.copies.get(value); if (known !== undefined) return known;';
  const remember = tree ? '' : 'run.copies.set(value, copy);';
  return `(run, value, depth) { ${recall} ${keys ? writeObject(keys, children, symbols, remember) : writeArray(children, remember)} }`;
}

/**
 * A `clone` whose options are checked once, and used for every call. With a `sample`, it is faster on
 * values of that shape, and gives the same result on all others.
 *
 * @example
 * const cloneRows = createClone({ references: 'tree', symbols: false, sample: [{ id: 0, name: '' }] });
 */
export function createClone(options: CloneOptions & { sample?: unknown } = {}): <Value>(value: Value) => Value {
  const settings = resolveCloneOptions(options, { sample: anything });
  const lane = compileLane(options.sample, { lane: cloneInLane, noteHeavyBranch }, (shape) =>
    writeClone(shape, settings),
  );
  return <Value>(value: Value) => cloneWith(settings, value, lane) as Value;
}
