import { startComparison } from '../compare/run.js';
import { equalInLane } from '../compare/same.js';
import { scopeAt } from '../compare/scope.js';
import { DeepError } from '../core/errors.js';
import { laneDepth } from '../core/lanes.js';

const SCOPE = /* @__PURE__ */ scopeAt({ symbols: false });

/** Such as a draft of Immer's that has outlived its recipe. Nothing else tells a revoked proxy. */
function isRevokedProxyError(error: unknown): boolean {
  return error instanceof TypeError && /proxy.*revoked|revoked proxy/i.test(error.message);
}

/**
 * A drop-in for `fast-deep-equal`. It takes no options and refuses nothing, so it is safe as a callback.
 *
 * @example
 * const Row = memo(RowView, isEqual);
 */
export function isEqual(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  // What the rest of a program registers or declares must not change what a drop-in does.
  const run = Object.assign(startComparison(SCOPE), { registered: undefined, laneDepth: laneDepth(), dropIn: true });
  try {
    return equalInLane(run, a, b, 0);
  } catch (error) {
    // What cannot be looked into is not known to be equal, and `false` is the answer that loses no update.
    if (!(error instanceof DeepError && 'cause' in error) || isRevokedProxyError(error.cause)) return false;
    throw error.cause;
  }
}
