import { type CloneSettings, cloneSettings, cloningChecks } from '../../clone/options.js';
import { relocate } from '../../core/errors.js';
import { depthLimit } from '../../core/limits.js';
import {
  aBoolean,
  aFunction,
  anAmount,
  anObject,
  aString,
  checkOptions,
  extensions,
  oneOf,
  someStrings,
} from '../../core/options.js';
import { type Binding, bySpecificity, type Cursor, compilePatterns, selection } from '../../core/patterns.js';
import { parseRule, type Rule } from '../../fields/rule.js';
import { parseStrategies } from '../../fields/words.js';
import type { CopyOptions } from './types.js';

/** Copy options once resolved. */
export interface CopySettings {
  options: CopyOptions;
  strategies: number;
  cursor: Cursor<Rule> | undefined;
  maxDepth: number;
  /** The names of the options that are given, which tell whether a fast lane may serve. */
  given: string[];
  cloning: CloneSettings;
  /** How `merge` clones its base: like the values taken, but with every field kept. */
  baseCloning: CloneSettings;
}

function bindRules(fields: CopyOptions['fields']): Binding<Rule>[] {
  return bySpecificity(fields).map(([segments, rule]) => {
    try {
      return [segments, parseRule(rule)];
    } catch (error) {
      throw relocate(
        error,
        segments.map((segment) => segment.text),
      );
    }
  });
}

function resolve(options: CopyOptions): CopySettings {
  checkOptions(options, {
    ...cloningChecks(),
    strategies: someStrings,
    fields: anObject,
    tag: aString,
    unknown: oneOf('add', 'skip', 'error'),
    coerce: aBoolean,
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
  });
  return {
    options: { ...options },
    strategies: parseStrategies(options.strategies ?? '').bits,
    cursor: compilePatterns([...selection(options), ...bindRules(options.fields)]),
    maxDepth: depthLimit(options),
    given: Object.keys(options).filter((name) => Reflect.get(options, name) !== undefined),
    cloning: cloneSettings(options),
    baseCloning: cloneSettings(options, true),
  };
}

let defaults: CopySettings | undefined;

/** Checks and resolves a user's options. */
export function resolveCopyOptions(options: CopyOptions | undefined): CopySettings {
  if (options !== undefined) return resolve(options);
  defaults ??= resolve({});
  return defaults;
}
