import { cloningChecks } from '../../clone/options.js';
import { refusal, relocate } from '../../core/errors.js';
import { depthLimit, LANE_DEPTH } from '../../core/limits.js';
import { isFunction } from '../../core/objects.js';
import {
  aBoolean,
  aFunction,
  anAmount,
  anObject,
  aString,
  checkOptions,
  extensions,
  type OptionChecks,
  oneOf,
  someStrings,
} from '../../core/options.js';
import { type Binding, bySpecificity, type Cursor, compilePatterns, selection } from '../../core/patterns.js';
import { parseRule, type Rule } from '../../fields/rule.js';
import { SHALLOW, SLICE_APPEND, SLICE_COPY, SLICE_GIVEN } from '../../fields/strategies.js';
import { parseStrategies } from '../../fields/words.js';
import type { LaneSettings } from '../lane/types.js';
import { termsBelow } from '../plan/terms.js';
import type { PlanCaches, Terms } from '../plan/types.js';
import type { CopyOptions } from './types.js';

/** What follows from a call's options. Calls whose options say the same share one, and with it their plans. */
export interface CopySettings {
  /** The options of `createCopy` and `createMerge`, in lists of their own. Any other call brings its own. */
  options: CopyOptions;
  root: Terms;
  maxDepth: number;
  /** Nothing is left to decide but how arrays are joined, so a merge of plain data can be made in one pass. */
  suitsOnePass: boolean;
  /** The rules that say what `merge` does not clone of its base. */
  baseCursor: Cursor<Rule> | undefined;
  planCaches: PlanCaches;
  /** `undefined` where an option rules the lane out. */
  lane: LaneSettings | undefined;
}

/** The options that a run calls as it goes. No plan depends on more than their being there. */
export const CALLBACKS: string[] = ['trace', 'set', 'extract', 'stringify', 'converters', 'copiers', 'cloners'];

function bindRules(fields: CopyOptions['fields']): Binding<Rule>[] {
  return bySpecificity(fields).map(([segments, rule]) => {
    try {
      const parsed = parseRule(rule);
      if (parsed.type && !segments.length)
        throw refusal(
          'OPTIONS',
          "the rule for the root cannot have a type; use convert, or give one to its items with '*'",
        );
      return [segments, parsed];
    } catch (error) {
      throw relocate(
        error,
        segments.map((segment) => segment.text),
      );
    }
  });
}

/** The checks for `CopyOptions`. */
export function copyChecks(): OptionChecks {
  return {
    ...cloningChecks(),
    strategies: someStrings,
    fields: anObject,
    tag: aString,
    unknown: oneOf('add', 'skip', 'error'),
    coerce: aBoolean,
    strict: aBoolean,
    blank: oneOf('error', 'skip', 'null'),
    names: (value) => aFunction(value) && oneOf('exact', 'loose')(value),
    ignore: someStrings,
    only: someStrings,
    flatten: aBoolean,
    syncAdvance: aBoolean,
    call: aBoolean,
    nonEnumerable: aBoolean,
    extract: aFunction,
    set: aFunction,
    converters: extensions('convert'),
    copiers: extensions('copy'),
    convertersFirst: aBoolean,
    trace: aFunction,
    maxDepth: anAmount,
    epoch: oneOf('ms', 's'),
    dateOrder: oneOf('mdy', 'dmy'),
    stringify: aFunction,
  };
}

function suitsOnePass(options: CopyOptions, strategies: number): boolean {
  const isHarmless = ([name, value]: [string, unknown]): boolean =>
    value === undefined || ['references', 'symbols', 'strategies', 'privateState', 'instances'].includes(name);
  return [0, SLICE_APPEND, SLICE_COPY].includes(strategies & ~SLICE_GIVEN) && Object.entries(options).every(isHarmless);
}

/** The options with what `strict` implies. */
export function withStrictDefaults(options: CopyOptions): CopyOptions {
  if (!options.strict) return options;
  // A spread that is followed by more keys takes longer than the whole copy.
  const full: CopyOptions = Object.assign({ coerce: undefined, unknown: undefined }, options);
  full.coerce ??= true;
  full.unknown ??= 'error';
  return full;
}

function laneSettings({ options, root, maxDepth, planCaches }: CopySettings): LaneSettings | undefined {
  const needsEngine = [...CALLBACKS, 'flatten', 'call', 'nonEnumerable'].some(
    (name) => options[name as keyof CopyOptions],
  );
  if (needsEngine || isFunction(options.names)) return undefined;
  return {
    options: withStrictDefaults(options),
    planCaches,
    root,
    maxDepth: Math.min(maxDepth, LANE_DEPTH),
    entrances: new WeakMap(),
    declarations: undefined,
    onUse: undefined,
  };
}

/** Checks and resolves a user's options. */
export function resolveSettings(options: CopyOptions): CopySettings {
  checkOptions(options, copyChecks(), {
    arrays: "set strategies to 'slicecopy' to replace arrays, or to 'slicecopyappend' to concatenate them",
    key: "give it in a rule for the list: fields: { rows: { key: 'id' } }",
    schema: 'only merge and createMerge take it; for one field, give it as the type of a rule',
  });
  const strategies = parseStrategies(options.strategies ?? '').bits;
  const rules = bindRules(options.fields);
  const cursor = compilePatterns([...selection(options), ...rules]);
  const hasShallow = rules.some(([, rule]) => (rule as Rule).bits & SHALLOW);
  const settings: CopySettings = {
    options: Object.fromEntries(
      Object.entries(options).map(([name, value]) => [
        name,
        name === 'fields' ? undefined : Array.isArray(value) ? [...value] : value,
      ]),
    ),
    root: termsBelow(strategies, cursor, undefined, true),
    maxDepth: depthLimit(options),
    suitsOnePass: suitsOnePass(options, strategies),
    baseCursor: hasShallow ? compilePatterns(rules) : undefined,
    planCaches: new WeakMap(),
    lane: undefined,
  };
  settings.lane = laneSettings(settings);
  return settings;
}

/** The settings for one more call. Plans hold what a `names` function answered, and it may answer otherwise now. */
export function renewed(settings: CopySettings): CopySettings {
  if (!isFunction(settings.options.names)) return settings;
  return { ...settings, root: { ...settings.root, planCache: undefined }, planCaches: new WeakMap() };
}
