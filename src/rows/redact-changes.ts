import { annotate, type Change, type Loops, notesOn, stepsOf } from '../core/changes.js';
import { checkChanges } from '../core/check-changes.js';
import { refusal } from '../core/errors.js';
import type { Dictionary } from '../core/objects.js';
import { someStrings } from '../core/options.js';
import { conditionOf, type KeyedStep, type Path } from '../core/path.js';
import type { Patterns } from '../core/patterns.js';
import { describe } from '../core/text.js';
import { followPath, subjectOf } from '../report/follow-path.js';
import { mask } from '../report/mask.js';
import { rootContext } from '../report/options.js';
import { type PrintContext, REDACTED } from '../report/print.js';

/** A path without the keys that are secret, and the context that it leads to. A path that has none is returned itself. */
function maskPath(path: Path, change: Change, root: PrintContext): [Path, PrintContext] {
  const { shown, keyContexts, context } = followPath(path, change, root);
  const maskKey = (key: unknown): unknown => mask(key, keyContexts.get(key) as PrintContext);
  const steps = shown.map((step) => {
    const condition = conditionOf(step);
    if (!condition) return maskKey(step);
    const [name, id] = [condition[0], maskKey(condition[1])];
    return Object.is(id, condition[1]) ? step : { ...(step as KeyedStep), where: { [name]: id } };
  });
  const isIndex = (step: unknown): boolean =>
    typeof step === 'number' && !notesOn(change).isInCollection && step !== subjectOf(change);
  for (const step of path.slice(shown.length)) steps.push(isIndex(step) ? step : REDACTED);
  return [steps.every((step, depth) => Object.is(step, path[depth])) ? path : steps, context];
}

/** Their paths are stored too. */
function withoutSecretLinks(loops: Loops, change: Change, root: PrintContext): Loops {
  const isPublic = (path: Path): boolean => maskPath(path, change, root)[0] === path;
  return { ...loops, links: loops.links.filter(({ from, to }) => [from, to].map(stepsOf).every(isPublic)) };
}

function redactChange(change: Change, root: PrintContext): Change {
  const [path, context] = maskPath(change.path, change, root);
  const original: Dictionary = change;
  const result: Dictionary = { ...change, path };
  if (change.kind === 'moved') [result.from] = maskPath(change.from, change, root);
  for (const side of ['value', 'oldValue']) if (side in change) result[side] = mask(original[side], context);
  if (Object.keys(result).some((key) => !Object.is(result[key], original[key]))) result.$redacted = true;
  const { loops, ...notes } = notesOn(change);
  return annotate(result as Change, { ...notes, loops: loops && withoutSecretLinks(loops, change, root) });
}

/**
 * Changes for an audit table, with `'[redacted]'` for each value that a pattern matches, also inside added and removed
 * values. A masked change carries `$redacted: true`, and `patch` refuses it.
 *
 * @example
 * const entry = stringifyChanges(redactChanges(diff(before, after), ['**.password', 'card']));
 */
export function redactChanges(changes: readonly Change[], patterns: Patterns): Change[] {
  checkChanges(changes);
  if (someStrings(patterns))
    throw refusal('OPTIONS', `found ${describe(patterns)}, wanted a pattern or an array of them`);
  const root = rootContext({ redact: patterns });
  return changes.map((change) => redactChange(change, root));
}
