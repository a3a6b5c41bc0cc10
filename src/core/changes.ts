import type { Path, Trail } from './path.js';

/**
 * One difference. A list of them applies in order, and each path is as things stand at its turn.
 *
 * @example
 * const change: Change = { kind: 'modified', path: ['age'], value: 25, oldValue: 24 };
 */
export type Change =
  | { kind: 'added'; path: Path; value: unknown }
  | { kind: 'removed'; path: Path; oldValue: unknown }
  | { kind: 'modified'; path: Path; value: unknown; oldValue: unknown }
  | { kind: 'moved'; path: Path; from: Path };

/**
 * `diff` reports a change inside a cycle once. So that `patch` can close the cycle again, the last change
 * carries, under this hidden key, the places that lead back to an earlier one.
 */
const LOOPS = /* @__PURE__ */ Symbol.for('deepsmith.loops');

/** The places `from` must hold the same container as the places `to`. */
export interface Loops {
  links: { from: Trail; to: Trail }[];
  /** The paths hold before the change that carries them, as in an inverted list; otherwise after it. */
  early: boolean;
}

/** The loops that a change carries. */
export function loopsOf(change: Change): Loops | undefined {
  return (change as { [LOOPS]?: Loops })[LOOPS];
}

/** Hangs loops on a change, unseen by JSON, spreading and comparison. */
export function attachLoops(change: Change, loops: Loops): void {
  Object.defineProperty(change, LOOPS, { value: loops });
}
