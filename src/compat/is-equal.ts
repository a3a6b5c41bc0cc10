import { type Amendments, startComparison } from '../compare/run.js';
import { scopeAt } from '../compare/scope.js';
import { equalInLane } from '../compare/walk.js';
import { DeepError } from '../core/errors.js';
import { laneDepth } from '../core/lanes.js';
import { methodOf } from '../core/values/members.js';

const SCOPE = /* @__PURE__ */ scopeAt({ symbols: false });

/** `fast-deep-equal` knows no field rules, and takes an instance for what its `valueOf` or `toString` says. */
const AS_FAST_DEEP_EQUAL: Amendments = {
  countsHiddenFields: true,
  judge: {
    kinds: ['instance', 'value'],
    verdict(a, b) {
      const summary = methodOf(a, 'valueOf', 'toString');
      return summary && Object.is(summary.call(a), summary.call(b));
    },
  },
};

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
  const run = startComparison(SCOPE);
  // What the rest of a program registers or declares must not change what a drop-in does.
  run.registered = undefined;
  run.laneDepth = laneDepth();
  run.amendments = AS_FAST_DEEP_EQUAL;
  try {
    return equalInLane(run, a, b, 0);
  } catch (error) {
    // What cannot be looked into is not known to be equal, and `false` is the answer that loses no update.
    if (!(error instanceof DeepError && 'cause' in error) || isRevokedProxyError(error.cause)) return false;
    throw error.cause;
  }
}
