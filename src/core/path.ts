import { describe } from './text.js';

/**
 * The keys that lead from the root to a value. A Map key or Set member stands as itself.
 *
 * @example
 * const path: Path = ['orders', 2, 'total'];
 */
export type Path = unknown[];

/** A path as a linked list, so that a step down costs one small object. The root is `undefined`. */
export type Trail = { readonly up: Trail; readonly key: unknown; readonly depth: number } | undefined;

/** The trail one step below `up`. */
export function extend(up: Trail, key: unknown): NonNullable<Trail> {
  return { up, key, depth: up ? up.depth + 1 : 1 };
}

/** The path that a trail stands for. */
export function pathOf(trail: Trail): Path {
  const path: Path = [];
  for (let step = trail; step; step = step.up) path.push(step.key);
  return path.reverse();
}

/** The path for a user's callback. A very long one is built on first use, or a deep walk would be quadratic. */
export function callbackPath(trail: Trail): Path {
  if (!trail || trail.depth < 256) return pathOf(trail);
  const fillFirst =
    (_: object, trap: 'get') =>
    (path: Path, key: string, ...rest: [unknown]): unknown =>
      Reflect[trap](path.length ? path : Object.assign(path, pathOf(trail)), key, ...rest);
  return new Proxy([], new Proxy({}, { get: fillFirst }));
}

/** A path as text, such as `orders[2].total`. The middle of a very long one is left out. */
export function formatPath(path: readonly unknown[], showKey: (key: unknown) => string = describe): string {
  if (path.length > 40) return `${formatPath(path.slice(0, 20), showKey)}…${formatPath(path.slice(-10), showKey)}`;
  const steps = path.map((key) =>
    typeof key === 'string' && /^[\p{L}_$][\p{L}\d_$]{0,80}$/u.test(key) ? `.${key}` : `[${showKey(key)}]`,
  );
  return steps.join('').replace(/^\./, '') || '(root)';
}
