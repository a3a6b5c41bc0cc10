import { describe, visible } from './text.js';

/**
 * The keys that lead from the root to a value. A Map key or Set member stands as itself.
 *
 * @example
 * const path: Path = ['orders', 2, 'total'];
 */
export type Path = unknown[];

/**
 * A step into an array under `keyedPaths`: where the item stood, and the property that tells it from the others.
 *
 * @example
 * const step: KeyedStep = { index: 1, where: { id: 2 } };
 */
export interface KeyedStep {
  index: number;
  where: Record<string, unknown>;
}

/** The property and value by which a step finds its item; `undefined` for any other step. */
export function conditionOf(step: unknown): [name: string, value: unknown] | undefined {
  const { index, where } = Object(step) as KeyedStep;
  const conditions = index >= 0 ? Object.entries(Object(where)) : [];
  return conditions.length === 1 ? conditions[0] : undefined;
}

/** A path as a linked list, so that a step down costs one small object. The root is `undefined`. */
export type Trail =
  | {
      readonly up: Trail;
      readonly key: unknown;
      readonly depth: number;
      /** In a diff: the key of the array item that stands here. */
      readonly where?: KeyedStep['where'];
      /** In a diff: the step leads into a Map or Set. */
      readonly isEntry?: boolean;
      /** In a diff: the step leads into these instances, which may keep a field under another key. */
      readonly holders?: object[];
    }
  | undefined;

/** The trail one step below `up`. */
export function extend(up: Trail, key: unknown): NonNullable<Trail> {
  return { up, key, depth: depthOf(up) + 1 };
}

/** The number of steps in a trail. */
export function depthOf(trail: Trail): number {
  return trail === undefined ? 0 : trail.depth;
}

/** The path that a trail stands for. */
export function pathOf(trail: Trail): Path {
  const path: Path = new Array(depthOf(trail));
  for (let step = trail; step; step = step.up) path[step.depth - 1] = step.key;
  return path;
}

/** The path for a user's callback. A very long one is built on first use, or a deep walk would be quadratic. */
export function callbackPath(trail: Trail): Path {
  return trail === undefined ? [] : pathBelow(trail.up, trail.key);
}

/** `callbackPath`, for one key below a trail. A literal is allocated inline, and most paths are short. */
export function pathBelow(up: Trail, key: unknown): Path {
  if (up === undefined) return [key];
  const second = up.up;
  if (second === undefined) return [up.key, key];
  const third = second.up;
  if (third === undefined) return [second.key, up.key, key];
  if (third.up === undefined) return [third.key, second.key, up.key, key];
  return (up.depth < 255 ? pathOf : lazyPath)(extend(up, key));
}

/** Apart from `pathBelow`, whose every call would otherwise allocate a scope for the callback here. */
function lazyPath(trail: Trail): Path {
  const fillFirst =
    (_: object, trap: 'get') =>
    (path: Path, key: string, ...rest: [unknown]): unknown =>
      Reflect[trap](path.length ? path : Object.assign(path, pathOf(trail)), key, ...rest);
  return new Proxy([], new Proxy({}, { get: fillFirst }));
}

/** A path as text, such as `orders[2].total`. The middle of a very long one is left out. */
export function formatPath(path: readonly unknown[], showKey: (key: unknown) => string = describe): string {
  if (path.length > 40) return `${formatPath(path.slice(0, 20), showKey)}…${formatPath(path.slice(-10), showKey)}`;
  const steps = path.map((key) => {
    if (typeof key === 'string' && /^[\p{L}_$][\p{L}\d_$]{0,80}$/u.test(key)) return `.${key}`;
    const condition = conditionOf(key);
    return `[${condition ? `${visible(condition[0])}=${showKey(condition[1])}` : showKey(key)}]`;
  });
  return steps.join('').replace(/^\./, '') || '(root)';
}
