import { type Dictionary, isFunction, isLiteral, isObject } from '../../core/objects.js';
import { isSchema } from '../../core/type-check.js';
import { CALLBACKS, type CopySettings, copyChecks, resolveSettings } from './settings.js';
import type { CopyOptions } from './types.js';

// Options are mostly written inline, so they are recognised by what they say and not by their identity.

/** Past this many different options, those that were used least are resolved again. */
const CAPACITY = 64;

/** Plain data that lies deeper in options than this is a user's own, and counts by its identity. */
const DEPTH = 6;

/** Tells whether a value says what another once said. */
type Matcher = (value: unknown) => boolean;

const recent: [Matcher, CopySettings][] = [];
let defaults: CopySettings | undefined;

function literalMatcher(keys: string[], matchers: Matcher[]): Matcher {
  return (value) => {
    if (!isLiteral(value)) return false;
    let count = 0;
    for (const key in value) if (keys[count] !== key || !matchers[count++](value[key])) return false;
    return count === keys.length;
  };
}

/** A function, a class or a schema counts by its identity. Other instances may change unseen, so they match nothing. */
function matcherOf(known: unknown, depth: number): Matcher {
  if (!isObject(known) || isSchema(known)) return (value) => value === known;
  if (depth > DEPTH || !(isLiteral(known) || Array.isArray(known))) return () => false;
  const matchers = Object.values(known).map((part) => matcherOf(part, depth + 1));
  if (!Array.isArray(known)) return literalMatcher(Object.keys(known), matchers);
  return (value) =>
    Array.isArray(value) &&
    value.length === matchers.length &&
    matchers.every((matches, index) => matches(value[index]));
}

function optionsMatcher(options: Dictionary): Matcher {
  const checks = copyChecks();
  const matchers = Object.entries(options).map(([name, known]): Matcher => {
    const check = checks[name];
    return CALLBACKS.includes(name) && known !== undefined ? (value) => !check(value) : matcherOf(known, 1);
  });
  return literalMatcher(Object.keys(options), matchers);
}

/** The settings for a call's options: those of an earlier call that said the same, or else new ones. */
export function settingsFor(options: CopyOptions | undefined): CopySettings {
  if (options === undefined) {
    defaults ??= resolveSettings({});
    return defaults;
  }
  for (let index = 0; index < recent.length; index++) {
    const entry = recent[index];
    if (!entry[0](options)) continue;
    // Moving up one place is cheap, and brings those in steady use to the front.
    if (index > 0) [recent[index - 1], recent[index]] = [entry, recent[index - 1]];
    return entry[1];
  }
  const settings = resolveSettings(options);
  // Plans hold what a `names` function answered, and it may answer otherwise in the next call.
  if (isLiteral(options) && !isFunction(options.names)) {
    // In the middle, so that options which never come again do not push out those in steady use.
    recent.splice(CAPACITY / 2, 0, [optionsMatcher(options), settings]);
    settings.options = {};
    recent.splice(CAPACITY);
  }
  return settings;
}
