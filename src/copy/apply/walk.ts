import { startClone } from '../../clone/clone.js';
import { registry, withRegistered } from '../../core/registry.js';
import { combine } from '../../fields/rule.js';
import { overridden } from '../../fields/strategies.js';
import { resolved } from '../descent.js';
import type { CopySettings } from '../options/settings.js';
import { type CopyRun, fail, type Place, raise } from '../run.js';
import { decide, produce } from './strategies.js';

const ENGINE: CopyRun['engine'] = { decide, produce };

/** The state for a new copy, merge or conversion. */
export function startCopy(settings: CopySettings, root?: unknown, shared?: Set<unknown>): CopyRun {
  const { options, maxDepth } = settings;
  const { active } = registry();
  const cloning = startClone(settings.cloning);
  cloning.maxDepth = maxDepth;
  cloning.laneDepth = Math.min(cloning.laneDepth, maxDepth - 1);
  cloning.shared = shared;
  return {
    settings,
    options,
    root,
    reading: { epoch: options.epoch, dateOrder: options.dateOrder, stringify: options.stringify ?? active.stringify },
    converters: withRegistered(options.converters, active.converters),
    copiers: withRegistered(options.copiers, active.copiers),
    cloning,
    transaction: undefined,
    building: false,
    issues: [],
    thrown: undefined,
    located: undefined,
    seen: new Map(),
    ancestors: new Map(),
    plans: new Map(),
    drafts: new Map(),
    engine: ENGINE,
  };
}

/** Runs `work` on the root, and throws all that failed below it as one error. */
export function atRoot(run: CopyRun, work: (place: Place) => unknown): unknown {
  const { cursor, strategies } = run.settings;
  const rule = cursor?.rules.reduce(combine, undefined);
  const place = {
    at: undefined,
    cursor,
    strategies: overridden(strategies, rule),
    coerce: true,
    rule,
    type: undefined,
  };
  let result: unknown;
  try {
    result = resolved(work(place));
  } catch (error) {
    fail(run, error, undefined);
  }
  raise(run);
  return result;
}
