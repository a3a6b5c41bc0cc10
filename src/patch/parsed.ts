import { type Scope, scopeAt } from '../compare/scope.js';
import type { Change } from '../core/changes.js';
import { type Dictionary, isObject } from '../core/objects.js';
import { registry } from '../core/registry.js';

/** How a stored value is compared with a live one: its records have come back as plain objects. */
export const ANY_CLASS: Scope = /* @__PURE__ */ scopeAt({ prototypes: false });

/** Notes the values and keys of a change as read from text. */
export function markParsed(change: Change): void {
  const shared = registry();
  shared.parsed ??= new WeakSet();
  const { value, oldValue } = change as Dictionary;
  for (const part of [value, oldValue].concat(change.path, change.kind === 'moved' ? change.from : []))
    if (isObject(part)) shared.parsed.add(part);
}

/** True for a value or key of a change that `parseChanges` returned. */
export function wasParsed(value: unknown): boolean {
  return isObject(value) && !!registry().parsed?.has(value);
}
