import type { Change, KeyedStep } from 'deepsmith';
import { keyOf } from '../data/item-keys.js';
import { type DataPath, type Fields, isFields } from '../data/values.js';
import { fingerprint } from '../edit/pairing.js';
import { spellingsOfChange } from './respelt-keys.js';

// The indexes in a change are those of a list that the earlier changes have been made to. This finds those of the files.

/** A change, with the path of its value in the old file and in the new. A file that lacks the value has none. */
export interface Located {
  change: Change;
  paths: (DataPath | undefined)[];
  /** The paths of the container that it is in. */
  holderPaths: DataPath[];
}

/** What is known of one list while the changes are made to it. */
interface Replay {
  /** For each place, the index that its item had, or -1 for a new one. */
  origins: number[];
  /** The index of each item of the new list, by its key. */
  byKey?: Map<string, number>;
}

/** The name of the key by which a step finds its item, and that key. */
export function conditionOf(step: unknown): [name: string, key: unknown] | undefined {
  const [condition] = isFields(step) && isFields(step.where) ? Object.entries(step.where) : [];
  // The library puts a name in quotes if it only looks like a path.
  return (
    condition && [
      /^\[".*"\]$/.test(condition[0]) ? condition[0].slice(2, -2).replace(/\\(.)/g, '$1') : condition[0],
      condition[1],
    ]
  );
}

function indexOf(step: unknown): number {
  return typeof step === 'number' ? step : (step as KeyedStep).index;
}

function newIndex(replay: Replay, items: unknown[], step: unknown): number {
  const [name, key] = conditionOf(step) ?? [];
  if (name === undefined) return indexOf(step);
  replay.byKey ??= new Map(items.map((item, index) => [fingerprint(keyOf(item, name)), index]));
  return replay.byKey.get(fingerprint(key)) ?? indexOf(step);
}

/** Finds where the changes of one diff are. */
export function locate(changes: Change[], values: unknown[]): Located[] {
  const replays = new Map<string, Replay>();
  return changes.map((change) => {
    const [respelt] = spellingsOfChange(change);
    const steps = respelt ? change.path.with(-1, respelt.key) : change.path;
    const paths: DataPath[] = [[], []];
    let holders = values;
    steps.forEach((step, depth) => {
      let keys = [step, step] as DataPath;
      if (typeof step !== 'string') {
        const name = JSON.stringify(paths[0]);
        const replay = replays.get(name) ?? { origins: Array.from(holders[0] as unknown[], (_, index) => index) };
        replays.set(name, replay);
        const { origins } = replay;
        const [index, kind] = [indexOf(step), depth === steps.length - 1 ? change.kind : 'modified'];
        if (kind === 'added') origins.splice(index, 0, -1);
        if (kind === 'moved')
          origins.splice(index, 0, ...origins.splice(indexOf((change as { from: DataPath }).from[depth]), 1));
        keys = [origins[index], newIndex(replay, holders[1] as unknown[], step)];
        if (kind === 'removed') origins.splice(index, 1);
      }
      holders = holders.map((holder, side) => (holder as Fields | undefined)?.[keys[side]]);
      for (const side of [0, 1]) paths[side].push(keys[side]);
    });
    return {
      change,
      holderPaths: paths.map((path) => path.slice(0, -1)),
      paths: [change.kind === 'added' ? undefined : paths[0], change.kind === 'removed' ? undefined : paths[1]],
    };
  });
}

/** The value at a path. */
export function valueAt(root: unknown, path: DataPath): unknown {
  return path.reduce((value, key) => (value as Fields | undefined)?.[key], root);
}

/** A change with other paths. */
export function withPaths(change: Change, rewrite: (path: unknown[]) => unknown[]): Change {
  const path = rewrite(change.path);
  return change.kind === 'moved' ? { ...change, path, from: rewrite(change.from) } : { ...change, path };
}

/** A change whose paths have indexes in place of the keys that `isDropped` picks. */
export function byIndexes(change: Change, isDropped: (name: string) => boolean = () => true): Change {
  const plain = (step: unknown): unknown => {
    const [name] = conditionOf(step) ?? [];
    return name !== undefined && isDropped(name) ? indexOf(step) : step;
  };
  return withPaths(change, (path) => path.map(plain));
}
