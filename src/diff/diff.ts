import { rootScope } from '../compare/options.js';
import { startComparison } from '../compare/run.js';
import { arrayMode, type Scope, scopeAt } from '../compare/scope.js';
import type { CompareOptions } from '../compare/types.js';
import { annotate, type Change } from '../core/changes.js';
import { relocate } from '../core/errors.js';
import { depthLimit } from '../core/limits.js';
import { pathOf } from '../core/path.js';
import type { DiffRun, Findings } from './run.js';
import { diffValues } from './walk.js';

function attempt(scope: Scope, before: unknown, after: unknown, findings?: Findings): DiffRun {
  const equality = startComparison(scope);
  const maxDepth = depthLimit(scope.options);
  const laneScope = scope.cursor ? scopeAt(scope.options, undefined, scope.siblings) : scope;
  const run: DiffRun = {
    work: 0,
    heavy: undefined,
    remembersPairs: !!findings,
    laneDepth: findings ? -1 : Math.min(equality.laneDepth, maxDepth - 1),
    changes: [],
    scope: laneScope,
    byIndex: arrayMode(laneScope) === 'index',
    maxDepth,
    equality,
    findings,
    matched: undefined,
  };
  try {
    diffValues(run, before, after, scope, undefined);
    while (findings?.stack.length) findings.stack.pop()?.();
    return run;
  } catch (error) {
    throw relocate(error, pathOf(equality.at));
  }
}

/** The changes between two values under resolved options. */
export function diffWith(scope: Scope, before: unknown, after: unknown): Change[] {
  const quick = attempt(scope, before, after);
  if (!quick.remembersPairs) return quick.changes;
  const findings: Findings = {
    stack: [],
    queue: undefined,
    pairs: new Map(),
    links: [],
    entered: 0,
    lowest: Infinity,
    repeats: 0,
  };
  const { changes } = attempt(scope, before, after, findings);
  const last = changes.at(-1);
  if (last && findings.links.length) annotate(last, { loops: { links: findings.links, early: false } });
  return changes;
}

/**
 * The changes that turn `before` into `after`, in an order in which they apply one after another.
 *
 * @example
 * diff({ age: 24 }, { age: 25 }); // [{ kind: 'modified', path: ['age'], value: 25, oldValue: 24 }]
 */
export function diff<Value>(before: Value, after: unknown, options?: CompareOptions<NoInfer<Value>>): Change[] {
  return diffWith(rootScope(options), before, after);
}

/**
 * A `diff` whose options are checked once, and used for every call.
 *
 * @example
 * const diffById = createDiff({ key: 'id' });
 */
export function createDiff(options?: CompareOptions): (before: unknown, after: unknown) => Change[] {
  const scope = rootScope(options);
  return (before, after) => diffWith(scope, before, after);
}
