import { isObject } from '../../core/objects.js';
import type { Path } from '../../core/path.js';
import { isInstance, type Kind } from '../../core/values/kinds.js';
import { combine, type Rule } from '../../fields/rule.js';
import {
  BELOW_ANY,
  CLEAR_EQUAL,
  CLEAR_INVALID,
  CLEAR_MISSED,
  KEEP_UNEQUAL,
  MAP_COPY,
  MUST,
  OMIT_SOURCE,
  overridden,
  TARGET_SHIFT,
  UNGUARDED,
} from '../../fields/strategies.js';
import { isGuarded } from '../../guards/guards.js';
import type { CopyOptions } from '../options/types.js';
import { namedRules } from './names.js';
import type { Container, Terms } from './types.js';

/** The strategies that judge a field by what its target holds. */
export const ON_TARGET = (OMIT_SOURCE << TARGET_SHIFT) | CLEAR_EQUAL | KEEP_UNEQUAL;

/** The strategies that act on a target field that has no source. */
export const WITHOUT_SOURCE = MUST | CLEAR_MISSED | CLEAR_INVALID | MAP_COPY;

/** The terms of a place, from the strategies around it, the patterns that reach it and its class's rule. */
export function termsBelow(
  outer: number,
  cursor: Terms['cursor'],
  classRule: Rule | undefined,
  coerce: boolean,
): Terms {
  const rule = cursor ? cursor.rules.reduce(combine, classRule) : classRule;
  const strategies = overridden(outer, rule);
  return {
    cursor,
    strategies,
    rule,
    coerce,
    isIgnored: !(outer & UNGUARDED) ? isGuarded(cursor, { mask: 0, bits: strategies }) : !!cursor?.ignored,
    planCache: undefined,
  };
}

/** The terms of one of a container's fields or items. */
export function termsIn(
  options: CopyOptions,
  container: { kind: Kind; place: { terms: Terms } },
  cursor: Terms['cursor'],
  classRule?: Rule,
): Terms {
  const { strategies } = container.place.terms;
  const coerce = !(strategies & BELOW_ANY) && (options.coerce ?? isInstance(container.kind));
  return termsBelow(strategies, cursor, classRule, coerce);
}

/** The option `unknown`, where it holds. */
export function unknownOption(options: CopyOptions, { place }: Container): CopyOptions['unknown'] {
  // The type of a dictionary is what checks its entries.
  const isDictionary = options.strict && isObject(place.type) && 'collection' in place.type;
  return place.terms.strategies & BELOW_ANY || isDictionary ? undefined : options.unknown;
}

/** The paths below a place that a `must` of the call names. */
export function requiredBelow({ cursor }: Terms): Path[] {
  return namedRules(cursor, true).flatMap(([name, rule, rest]) => {
    const path: Path = [name];
    let { segment, next } = rest;
    for (; segment && !segment.glob && next; { segment, next } = next) path.push(segment.text);
    return rule.bits & MUST && !segment ? [path] : [];
  });
}
