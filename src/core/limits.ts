/** Fast lanes recurse this deep, then hand over to code that needs no stack. */
export const LANE_DEPTH = 100;

/** The default of the `maxDepth` option. */
export const MAX_DEPTH = 1000;

/** The deepest nesting that a call takes. A higher `maxDepth` is capped, since every change and issue holds its whole path. */
export function depthLimit({ maxDepth = MAX_DEPTH }: { maxDepth?: number }): number {
  return Math.min(maxDepth, 10_000);
}

/**
 * A branch with more values than this is remembered once walked. Meeting it again reveals shared
 * references, at almost no cost to data that has none.
 */
export const HEAVY_BRANCH = 1024;

/** The most values that a result may repeat because its input shares references. */
export const MAX_REPEATS = 2_000_000;

/** The most issues that one error lists. A call stops when it has found them, since each holds its whole path. */
export const MAX_ISSUES = 1000;
