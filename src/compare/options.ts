import { isObject } from '../core/objects.js';
import {
  aBoolean,
  aKey,
  anAmount,
  anObject,
  checkOptions,
  extensions,
  type OptionChecks,
  oneOf,
  someStrings,
} from '../core/options.js';
import { type Binding, bySpecificity, compilePatterns, type Segment, selection } from '../core/patterns.js';
import { type CallOptions, DEFAULT_SCOPE, type Scope, scopeAt } from './scope.js';
import type { CompareOptions, CompareRule } from './types.js';

function ruleChecks(): OptionChecks {
  return {
    arrays: oneOf('index', 'align', 'unordered'),
    key: (value) => aKey(value) && someStrings(value) && 'a property name or a function, or a list of names',
    partial: aBoolean,
    ignore: someStrings,
    only: someStrings,
    tolerance: (value) => {
      if (!isObject(value)) return anAmount(value);
      checkOptions(value, { absolute: anAmount, relative: anAmount });
      return false;
    },
    timeTolerance: anAmount,
    undefinedAsMissing: aBoolean,
    blankAsMissing: aBoolean,
    prototypes: aBoolean,
    symbols: aBoolean,
    comparers: extensions('equal'),
    fields: anObject,
  };
}

function callChecks(): OptionChecks {
  return { ...ruleChecks(), maxDepth: anAmount, keyedPaths: aBoolean, instances: oneOf('fields', 'whole') };
}

/** The checks are made on first use, so that importing has no side effect. */
let usualChecks: OptionChecks | undefined;

function bind(rule: CompareRule, prefix: Segment[]): Binding<CompareRule>[] {
  const nested = bySpecificity(rule.fields).flatMap(([segments, inner]): Binding<CompareRule>[] => {
    checkOptions(inner, ruleChecks());
    const path = [...prefix, ...segments];
    return [[[...path, { text: '**', glob: [] }], { ...inner }], ...bind(inner, path)];
  });
  return [...selection(rule, prefix), ...nested];
}

/** Checks a user's options and resolves them into the scope of the root. The `fixed` ones are the calling function's own. */
export function resolveCompareOptions(options: CompareOptions, moreChecks?: OptionChecks, fixed?: CallOptions): Scope {
  usualChecks ??= callChecks();
  // A spread that is followed by more keys takes several times as long.
  checkOptions(options, moreChecks ? Object.assign({}, usualChecks, moreChecks) : usualChecks);
  const given: CallOptions = Object.assign({ partialSide: 1 as const }, options, fixed);
  const hasPatterns = [options.ignore, options.only, options.fields].some((patterns) => patterns !== undefined);
  const scope = scopeAt(given, hasPatterns ? compilePatterns(bind(options, [])) : undefined);
  // The root is entered whatever it is.
  return scope.instances ? { ...scope, instances: undefined } : scope;
}

/** The scope of the root for a call that may have no options. */
export function rootScope(options: CompareOptions | undefined): Scope {
  return options === undefined ? DEFAULT_SCOPE : resolveCompareOptions(options);
}
