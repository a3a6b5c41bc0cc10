import { cloneWithin, startFaithfulClone } from '../clone/clone.js';
import { equal } from '../compare/equal.js';
import { readKey, shallowCopy } from '../core/containers.js';
import { detailed, refusal, relocate, tooDeep } from '../core/errors.js';
import { MAX_DEPTH } from '../core/limits.js';
import { adapterOf, withFields } from '../core/models/fields.js';
import { type Dictionary, isNil, put } from '../core/objects.js';
import { type PairTable, slotFor } from '../core/pair-table.js';
import { extend, pathOf, type Trail } from '../core/path.js';
import { isRecord } from '../core/values/kinds.js';
import { isLeaf, kindAt, kindOf, needsConstructor } from '../core/values/traits.js';
import { checkHidesNothing, editableCopy, writeChangedFields } from './edit-model.js';

/** What a merge patch walks into, as JSON would hold it in braces. */
function isJsonObject(value: unknown, at: Trail): value is Dictionary {
  const kind = kindOf(value);
  return kind === 'model' || (isRecord(kind) && !isLeaf(value, kind, at));
}

/** One walk over pairs of objects. Each pair has one result, so shared references cost nothing more. */
interface MergePatchRun {
  results: PairTable<Dictionary>;
  take(value: unknown): unknown;
  at: Trail;
}

function walking(work: (run: MergePatchRun) => unknown): unknown {
  const cloning = startFaithfulClone();
  const run: MergePatchRun = { results: new Map(), take: (value) => cloneWithin(cloning, value), at: undefined };
  try {
    return work(run);
  } catch (error) {
    throw relocate(error, pathOf(run.at));
  }
}

function enter(run: MergePatchRun, at: Trail, key: string): Trail {
  run.at = extend(at, key);
  if (run.at.depth > MAX_DEPTH) throw tooDeep(MAX_DEPTH);
  return run.at;
}

function difference(
  run: MergePatchRun,
  before: Dictionary | undefined,
  after: Dictionary,
  at: Trail,
  open: Set<unknown>,
): Dictionary {
  const slot = slotFor(run.results, after, before, 0);
  if (open.has(slot)) {
    if (equal(before, after)) return {};
    throw refusal('CYCLE', 'a merge patch is JSON and cannot hold a cycle; use diff and patch');
  }
  if (slot.note) return slot.note;
  const result: Dictionary = {};
  open.add(slot);
  const [was, now] = [withFields(before ?? {}), withFields(after)];
  for (const key of new Set([...Object.keys(was), ...Object.keys(now)])) {
    const trail = enter(run, at, key);
    const old = readKey(was, key);
    const value = readKey(now, key);
    if (old === value) continue;
    if (isJsonObject(value, trail)) {
      const base = isJsonObject(old, trail) ? old : undefined;
      const inner = difference(run, base, value, trail, open);
      if (!base || Object.keys(inner).length) put(result, key, inner);
    } else if (value === null) {
      const problem = 'a merge patch reads null as a removal, so it cannot set one; drop the key, or use toJsonPatch';
      throw detailed(refusal('PATCH', problem), { reason: 'null-in-merge-patch' });
    } else if (!equal(old, value)) {
      put(result, key, run.take(value) ?? null);
    }
  }
  open.delete(slot);
  slot.note = result;
  return result;
}

/**
 * The RFC 7386 merge patch from `before` to `after`. The format cannot set a field to `null`, so that is refused.
 *
 * @example
 * toMergePatch({ a: 1, b: 2 }, { a: 3 }); // { a: 3, b: null }
 */
export function toMergePatch(before: unknown, after: unknown): unknown {
  return walking((run) =>
    isJsonObject(after, undefined)
      ? difference(run, isJsonObject(before, undefined) ? before : undefined, after, undefined, new Set())
      : run.take(after),
  );
}

function overlay(run: MergePatchRun, document: unknown, mergePatch: unknown, at: Trail): unknown {
  if (!isJsonObject(mergePatch, at)) return run.take(mergePatch);
  const base = isRecord(kindAt(document, at)) ? (document as Dictionary) : undefined;
  if (base && !adapterOf(base) && needsConstructor(base))
    throw refusal('PRIVATE_STATE', 'this instance has private state and cannot be copied; use copy');
  const slot = slotFor(run.results, mergePatch, base, 0);
  if (slot.note) return slot.note;
  const fields = base && withFields(base);
  const result = fields ? shallowCopy(fields, kindOf(fields)) : {};
  slot.note = result;
  for (const key of Object.keys(mergePatch)) {
    const trail = enter(run, at, key);
    const value = mergePatch[key];
    if (base && !isNil(value)) checkHidesNothing(base, key);
    if (value === null) delete result[key];
    else if (value !== undefined) put(result, key, overlay(run, readKey(result, key), value, trail));
  }
  if (!base || !fields || fields === base) return result;
  slot.note = editableCopy(base);
  writeChangedFields(slot.note, fields, result, 'input');
  return slot.note;
}

/**
 * Applies an RFC 7386 merge patch and returns the new document.
 *
 * @example
 * applyMergePatch({ a: 1, b: 2 }, { a: 3, b: null }); // { a: 3 }
 */
export function applyMergePatch<Document>(document: Document, mergePatch: unknown): Document {
  return walking((run) => overlay(run, document, mergePatch, undefined)) as Document;
}
