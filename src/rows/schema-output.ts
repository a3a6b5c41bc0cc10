import { cloneWithin, startClone } from '../clone/clone.js';
import { cloneSettings } from '../clone/options.js';
import type { CopyOptions } from '../copy/options/types.js';
import { addEntry, entriesOf, hasEntry, readKey, shallowCopy, trySet } from '../core/containers.js';
import { type Issue, issueAt, refusal, relocate } from '../core/errors.js';
import { MAX_ISSUES } from '../core/limits.js';
import type { Dictionary } from '../core/objects.js';
import { isObject } from '../core/objects.js';
import { extend, pathOf, type Trail } from '../core/path.js';
import { type Cursor, stepIn } from '../core/patterns.js';
import { REMOVE } from '../core/remove.js';
import { isContainer, isInstance, isKeyed, type Kind } from '../core/values/kinds.js';
import { kindAt, kindOf } from '../core/values/traits.js';
import { combine, type Rule } from '../fields/rule.js';
import { isGuarded } from '../guards/guards.js';
import { sift } from '../guards/sift.js';
import { originsOf } from './item-origins.js';
import { type NamedPlace, oldPosition } from './named-places.js';

// Puts a schema's output into the merged record, at the places that the body names.

interface SchemaOutputRun {
  options: CopyOptions;
  unknown: Issue[];
  /** The records and lists that are being walked, so that a cycle ends. */
  open: Set<unknown>;
}

/** A place of the merged record. */
interface Position {
  at: Trail;
  cursor: Cursor<Rule> | undefined;
  named: NamedPlace;
}

const NEW_VALUE: NamedPlace = {};

function hasField(record: Dictionary, key: unknown): boolean {
  return hasEntry(record, kindOf(record), key) || readKey(record, key) !== undefined;
}

function noteUnknown({ unknown }: SchemaOutputRun, at: Trail): void {
  const detail = 'the schema has no such field; leave it out, or add it to the schema';
  if (unknown.length < MAX_ISSUES) unknown.push(issueAt(pathOf(at), 'UNKNOWN_FIELD', detail));
}

function setField(record: Dictionary, kind: Kind, at: NonNullable<Trail>, value: unknown): void {
  if (!isInstance(kind)) addEntry(record, kind, at.key, value);
  else if (!trySet(record, at.key as PropertyKey, value))
    throw refusal('READONLY', "this field does not take the schema's output; give it a setter", pathOf(at));
}

/** The record's own object stays, and only its named fields change. It is the merge's copy, and so is written in place. */
function editRecord(run: SchemaOutputRun, merged: Dictionary, output: Dictionary, position: Position): Dictionary {
  const kind = kindOf(merged);
  for (const [key, named] of position.named.inner ?? []) {
    const at = extend(position.at, key);
    if (hasField(output, key)) {
      const part = readKey(merged, key);
      const value = settle(run, part, readKey(output, key), {
        at,
        cursor: stepIn(kind, position.cursor, key),
        named,
      });
      if (!Object.is(value, part)) setField(merged, kind, at, value);
    } else if (hasField(merged, key)) {
      named.isUnknown = true;
      noteUnknown(run, at);
    }
  }
  return merged;
}

/** A new object is the output, with its defaults. A guarded field in it is the record's, which the merge has put back. */
function takeRecord(run: SchemaOutputRun, merged: Dictionary, output: Dictionary, position: Position): Dictionary {
  const [kind, outputKind] = [kindOf(merged), kindOf(output)];
  let result = output;
  for (const [key, part] of entriesOf(merged, kind, true)) {
    if (part === undefined) continue;
    const inner = { at: extend(position.at, key), cursor: stepIn(kind, position.cursor, key), named: NEW_VALUE };
    const isKept = isGuarded(inner.cursor);
    if (!isKept && !hasField(output, key)) {
      noteUnknown(run, inner.at);
      continue;
    }
    const made = readKey(output, key);
    const value = isKept ? part : settle(run, part, made, inner);
    if (Object.is(value, made)) continue;
    // The output may be frozen.
    if (result === output) result = shallowCopy(output, outputKind);
    addEntry(result, outputKind, key, value);
  }
  return result;
}

/** A value that the schema has made in a shape of its own, such as an object out of text. No guard has seen its parts. */
function takeConverted({ options }: SchemaOutputRun, merged: unknown, output: unknown, { cursor }: Position): unknown {
  if (!cursor || !isObject(output)) return output;
  const clone = (instance: Dictionary): Dictionary =>
    cloneWithin(startClone(cloneSettings(options, true)), instance) as Dictionary;
  const present = isContainer(kindOf(merged)) ? merged : undefined;
  const sifted = sift(
    { tag: options.tag, instances: options.instances, isClean: false, clone },
    output,
    present,
    cursor,
  );
  return sifted === REMOVE ? merged : sifted;
}

function settleList(
  run: SchemaOutputRun,
  merged: Iterable<unknown>,
  output: Iterable<unknown>,
  position: Position,
): unknown {
  const { at, cursor, named } = position;
  const [items, made] = [[...merged], [...output]];
  if (items.length !== made.length) {
    const keepsRows = items.some((item, index) => isObject(item) && oldPosition(named, index) >= 0);
    if (!keepsRows) return takeConverted(run, merged, output, position);
    const detail = "the schema adds or drops items, so the record's cannot be told apart; do that after the merge";
    throw refusal('AMBIGUOUS', detail, pathOf(at));
  }
  const key = named.list?.key ?? cursor?.rules.reduce(combine, undefined)?.key;
  const settled = originsOf(items, made, key).map((index, nth) => {
    const old = oldPosition(named, index);
    const item = old < 0 ? NEW_VALUE : named.inner?.get(old);
    if (!item) return items[index];
    const below = stepIn('Array', cursor, old < 0 ? index : old);
    return settle(run, items[index], made[nth], { at: extend(at, index), cursor: below, named: item });
  });
  if (settled.every((item, nth) => Object.is(item, made[nth]))) return output;
  return Array.isArray(output) ? settled : new Set(settled);
}

/** The value that a named place ends with. */
function settle(run: SchemaOutputRun, merged: unknown, output: unknown, position: Position): unknown {
  const { options, open } = run;
  const [kind, outputKind] = [kindAt(merged, position.at, options), kindAt(output, position.at)];
  const isNew = !position.named.inner;
  if (Object.is(merged, output) || (isNew && open.has(merged))) return output;
  const haveOneShape = isContainer(kind) && isContainer(outputKind) && isKeyed(kind) === isKeyed(outputKind);
  if (!haveOneShape) return takeConverted(run, merged, output, position);
  open.add(merged);
  const value = isKeyed(kind)
    ? (isNew ? takeRecord : editRecord)(run, merged as Dictionary, output as Dictionary, position)
    : settleList(run, merged as unknown[], output as unknown[], position);
  open.delete(merged);
  return value;
}

/** The merged record with the schema's output in its named places, and the keys of the body that the schema drops. */
export function takeOutput(
  options: CopyOptions,
  merged: unknown,
  output: unknown,
  named: NamedPlace,
  cursor: Cursor<Rule> | undefined,
): { result: unknown; unknown: Issue[] } {
  const run: SchemaOutputRun = { options, unknown: [], open: new Set() };
  try {
    return { result: settle(run, merged, output, { at: undefined, cursor, named }), unknown: run.unknown };
  } catch (error) {
    throw relocate(error, []);
  }
}
