import { type Change, notesOn } from '../core/changes.js';
import { checkApplicable } from '../core/check-changes.js';
import { shallowCopy } from '../core/containers.js';
import { refusal, relocate } from '../core/errors.js';
import { adapterOf, fieldsOfModel } from '../core/models/fields.js';
import { type Dictionary, isFunction, isSparse, put } from '../core/objects.js';
import { conditionOf, type KeyedStep, type Path } from '../core/path.js';
import { keysAlong } from '../core/read-path.js';
import { methodOf } from '../core/values/members.js';
import { kindOf } from '../core/values/traits.js';
import type { JsonPatchOperation } from './json-patch.js';
import { toPointer } from './pointer.js';

/** True for what JSON leaves out of an object, and writes as `null` in an array. */
function isUnwritten(value: unknown): boolean {
  return value === undefined || isFunction(value) || typeof value === 'symbol';
}

/** A value without the parts that JSON does not write, which validators refuse. It is the same object if it has none. */
function written(value: unknown, results: Map<unknown, unknown>): unknown {
  if (adapterOf(value)?.ignoresKeys && !results.has(value)) {
    results.set(value, value);
    results.set(value, written(fieldsOfModel(value as Dictionary), results));
  }
  if (results.has(value)) return results.get(value);
  const kind = kindOf(value);
  const isWrittenByKeys =
    kind === 'plain' || kind === 'Array' || (kind === 'instance' && !methodOf(value as object, 'toJSON'));
  if (!isWrittenByKeys) return value;
  results.set(value, value);
  const container = value as Dictionary;
  let result = container;
  const keys = Array.isArray(value) && !isSparse(value) ? value.keys() : Object.keys(container);
  for (const key of keys) {
    const part = container[key];
    const form = isUnwritten(part) ? null : written(part, results);
    if (Object.is(form, part)) continue;
    if (result === container) result = shallowCopy(container, kind);
    if (form === null && kind !== 'Array') delete result[key];
    else put(result, key, form);
  }
  results.set(value, result);
  return result;
}

function pointerTo(path: Path): string {
  return toPointer(path.map((step) => (conditionOf(step) ? (step as KeyedStep).index : step)));
}

/** A pointer has only indexes, so each keyed step is held to its item by a test. */
function keyTests(path: Path): JsonPatchOperation[] {
  return path.flatMap((step, depth): JsonPatchOperation[] => {
    const condition = conditionOf(step);
    if (!condition) return [];
    const [name, value] = condition;
    return [{ op: 'test', path: pointerTo([...path.slice(0, depth + 1), ...keysAlong(name)]), value }];
  });
}

/** The operation for a change, or `undefined` when the JSON form stays as it is. */
function operationFor(change: Change): JsonPatchOperation | undefined {
  const path = pointerTo(change.path);
  if (change.kind === 'moved') return { op: 'move', from: pointerTo(change.from), path };
  const last = change.path.at(-1);
  // An array keeps its place for what JSON does not write, and the root cannot be removed.
  const isKey = typeof last === 'string';
  const isThere = (value: unknown): boolean => !isKey || !isUnwritten(value);
  const wasThere = change.kind !== 'added' && isThere(change.oldValue);
  if (change.kind === 'removed' || !isThere(change.value)) return wasThere ? { op: 'remove', path } : undefined;
  const value = isUnwritten(change.value) ? null : written(change.value, new Map());
  return { op: wasThere ? 'replace' : 'add', path, value };
}

function operationsFor(change: Change): JsonPatchOperation[] {
  if (notesOn(change).isInCollection) {
    throw refusal(
      'PATCH',
      'JSON has no Maps or Sets; use patch, or convert them to objects and arrays before the diff',
    );
  }
  const operation = operationFor(change);
  const standing =
    change.kind === 'moved' ? change.from : change.kind === 'added' ? change.path.slice(0, -1) : change.path;
  return operation ? [...keyTests(standing), operation] : [];
}

/**
 * Changes as an RFC 6902 patch for the JSON form of the value.
 *
 * @example
 * toJsonPatch(diff({ age: 24 }, { age: 25 })); // [{ op: 'replace', path: '/age', value: 25 }]
 */
export function toJsonPatch(changes: readonly Change[]): JsonPatchOperation[] {
  checkApplicable(changes);
  return changes.flatMap((change) => {
    try {
      return operationsFor(change);
    } catch (error) {
      throw relocate(error, change.path);
    }
  });
}
