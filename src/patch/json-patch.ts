import { cloneWithin, startFaithfulClone } from '../clone/clone.js';
import { equal } from '../compare/equal.js';
import { ABSENT } from '../compare/run.js';
import { type DeepError, detailed, refusal, relocate } from '../core/errors.js';
import { MAX_REPEATS } from '../core/limits.js';
import { isIndex } from '../core/objects.js';
import { describe } from '../core/text.js';
import { Draft } from './draft.js';
import { checkHidesNothing } from './edit-model.js';
import { applyInLane } from './json-patch-lane.js';
import type { Owned } from './owned.js';
import { parsePointer, toPointer } from './pointer.js';

/**
 * One operation of an RFC 6902 patch.
 *
 * @example
 * const operation: JsonPatchOperation = { op: 'replace', path: '/age', value: 25 };
 */
export type JsonPatchOperation =
  | { op: 'add'; path: string; value: unknown }
  | { op: 'replace'; path: string; value: unknown }
  | { op: 'test'; path: string; value: unknown }
  | { op: 'remove'; path: string }
  | { op: 'move'; from: string; path: string }
  | { op: 'copy'; from: string; path: string };

/** One patch being applied. */
interface JsonPatchRun {
  draft: Draft;
  number: number;
  /** The values that `copy` operations have made. Each can double the document. */
  copied: number;
}

function bad({ number }: JsonPatchRun, detail: string): DeepError {
  return refusal('PATCH', `operation ${number} ${detail}`);
}

function find(run: JsonPatchRun, path: string[]): [parent: Owned, key: unknown, value: unknown] {
  const [parent, key] = run.draft.locate(path);
  const value = parent ? parent.get(key) : ABSENT;
  if (value === ABSENT) throw bad(run, `needs a value at ${describe(toPointer(path))}, and there is none`);
  return [parent as Owned, key, value];
}

function add(run: JsonPatchRun, path: string[], value: unknown): void {
  const [parent, given] = run.draft.locate(path);
  const key = given === '-' && parent?.kind === 'Array' ? parent.length : given;
  if (!parent?.allows(key))
    throw bad(run, 'adds to an object that is not there, or at an index that the array cannot have');
  checkHidesNothing(parent.result, key);
  parent.insert(key, value);
}

function duplicate(run: JsonPatchRun, value: unknown): unknown {
  const cloning = startFaithfulClone();
  const copy = cloneWithin(cloning, run.draft.settled(value));
  run.copied += cloning.heavyWork + cloning.work;
  if (run.copied > MAX_REPEATS) throw bad(run, `would take the copied values past ${MAX_REPEATS}`);
  return copy;
}

/** The value that a `move` or `copy` puts in its new place. */
function fetchValue(run: JsonPatchRun, { op, from, path }: JsonPatchOperation & { from: string }): unknown {
  const [parent, key, value] = find(run, parsePointer(from));
  if (op === 'copy') return duplicate(run, value);
  if (path.startsWith(`${from}/`)) throw bad(run, 'moves a value into itself');
  parent.remove(key);
  return value;
}

function apply(run: JsonPatchRun, operation: JsonPatchOperation, path: string[]): void {
  const { draft } = run;
  const { op, value } = operation as { op: string; value?: unknown };
  if (value === undefined && ['add', 'replace', 'test'].includes(op)) throw bad(run, 'needs a value');
  if (operation.op === 'move' || operation.op === 'copy') add(run, path, fetchValue(run, operation));
  else if (op === 'add') add(run, path, draft.adopt(value));
  else if (op === 'remove' || op === 'replace' || op === 'test') {
    const [parent, key, found] = find(run, path);
    if (op === 'remove') parent.remove(key);
    else if (op === 'replace') parent.set(key, draft.adopt(value));
    else if (!equal(draft.settled(found), value))
      throw detailed(bad(run, `found ${describe(found)}, and tests for ${describe(value)}`), {
        reason: 'failed-test',
      });
  } else throw bad(run, `has the op ${describe(op)}; use add, remove, replace, move, copy or test`);
}

/**
 * Applies an RFC 6902 patch and returns the new document. When one operation fails, none is applied.
 *
 * @example
 * applyJsonPatch({ tags: ['a'] }, [{ op: 'add', path: '/tags/-', value: 'b' }]); // { tags: ['a', 'b'] }
 */
export function applyJsonPatch<Document>(document: Document, operations: readonly JsonPatchOperation[]): Document {
  if (!Array.isArray(operations))
    throw refusal('PATCH', `found ${describe(operations)}, wanted an array of operations`);
  const patched = applyInLane(document, operations);
  if (patched !== undefined) return patched as Document;
  const run = { draft: new Draft(document, 'input'), number: 0, copied: 0 };
  for (const operation of operations) {
    const path = parsePointer(operation?.path);
    try {
      apply(run, operation, path);
    } catch (error) {
      throw relocate(
        error,
        path.map((key) => (isIndex(key) ? Number(key) : key)),
      );
    }
    run.number++;
  }
  return run.draft.finish() as Document;
}
