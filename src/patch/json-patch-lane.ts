import { cloneWithin, startFaithfulClone } from '../clone/clone.js';
import type { CloneRun } from '../clone/run.js';
import { type Dictionary, isDenseArray, isObject, put } from '../core/objects.js';
import { registry } from '../core/registry.js';
import { kindOf } from '../core/values/traits.js';

/** Each insertion shifts its whole array, so a long patch is better served by a draft. */
const MOST_OPERATIONS = 32;

/** The container under `key`, as a copy that this patch has made; `undefined` unless it is a plain object or array. */
function openPlain(parent: Dictionary, key: string, copies: unknown[]): Dictionary | undefined {
  const value = parent[key];
  if (copies.includes(value)) return value as Dictionary;
  const prototype = isObject(value) && Object.getPrototypeOf(value);
  let copy: unknown;
  if (kindOf(value) === 'plain' && prototype === Object.prototype) copy = { ...(value as object) };
  else if (isDenseArray(value)) copy = value.slice();
  else return undefined;
  copies.push(copy);
  parent[key] = copy;
  return copy as Dictionary;
}

function holds(container: Dictionary, key: string): boolean {
  return Object.hasOwn(container, key) && key !== '__proto__' && (key !== 'length' || !Array.isArray(container));
}

function applyAt(parent: Dictionary, key: string, op: string, value: unknown): boolean {
  const isThere = holds(parent, key);
  if (Array.isArray(parent) && op === 'add') {
    if (key === '-') parent.push(value);
    else if (isThere) parent.splice(Number(key), 0, value);
    return isThere || key === '-';
  }
  if (op === 'add') put(parent, key, value);
  else if (!isThere) return false;
  else if (op === 'replace') parent[key] = value;
  else if (Array.isArray(parent)) parent.splice(Number(key), 1);
  else delete parent[key];
  return true;
}

/**
 * The fast lane of `applyJsonPatch`: a few additions, replacements and removals in plain data. For anything else, and for
 * an operation that fails, it returns `undefined`, and the general code starts again.
 */
export function applyInLane(document: unknown, operations: readonly unknown[]): unknown {
  try {
    return applyPlainly(document, operations);
  } catch {
    // A getter threw or an operation is malformed. The general code says where.
    return undefined;
  }
}

function applyPlainly(document: unknown, operations: readonly unknown[]): unknown {
  if (operations.length > MOST_OPERATIONS || registry().active.cloners) return undefined;
  const top: Dictionary = { document };
  const copies: unknown[] = [];
  let cloning: CloneRun | undefined;
  for (const operation of operations) {
    const { op, path, value } = operation as { op: string; path: string; value?: unknown };
    const isServed = op === 'remove' || ((op === 'add' || op === 'replace') && value !== undefined);
    const needsParsing = typeof path !== 'string' || path[0] !== '/' || path.includes('~');
    if (!isServed || needsParsing) return undefined;
    let parent = openPlain(top, 'document', copies);
    let start = 1;
    for (let end = path.indexOf('/', start); parent && end >= 0; end = path.indexOf('/', start)) {
      const key = path.slice(start, end);
      parent = holds(parent, key) ? openPlain(parent, key, copies) : undefined;
      start = end + 1;
    }
    if (isObject(value)) cloning ??= startFaithfulClone();
    if (!parent || !applyAt(parent, path.slice(start), op, cloning ? cloneWithin(cloning, value) : value))
      return undefined;
  }
  return top.document;
}
