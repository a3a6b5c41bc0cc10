import { entriesOf } from '../core/containers.js';
import { MAX_REPEATS } from '../core/limits.js';
import { type Dictionary, isDenseArray, isObject, isSparse } from '../core/objects.js';
import { type PairTable, slotFor } from '../core/pair-table.js';
import { type Cursor, stepAlong } from '../core/patterns.js';
import { unlessThrown } from '../core/values/reveal.js';
import { kindOf } from '../core/values/traits.js';
import { isUncompared } from '../guards/guards.js';
import { cursorOfEntries, hasNamedEntries } from '../guards/named-entries.js';
import { outline } from './outline.js';

/** The keys and parts that a report would print, less the numbers of a typed array and the holes of a sparse one. */
export function partsOf(value: unknown): unknown[][] {
  const kind = kindOf(value);
  if (hasNamedEntries(value)) return [...value];
  const hasOnlyEntries = kind === 'plain' || isDenseArray(value) || (kind === 'Array' && isSparse(value as unknown[]));
  if (hasOnlyEntries) return entriesOf(value as Dictionary, kind, true);
  return kind === 'typed' ? [] : outline(value, Infinity, {}).parts.map((part) => [part.key, part.value]);
}

/** A part of a value, with where the patterns stand in its holder and in it. */
export interface Found {
  key: unknown;
  part: unknown;
  above: Cursor | undefined;
  cursor: Cursor | undefined;
}

/**
 * True when `test` takes a part of these values, at any depth that is compared. An object with a getter that throws is
 * passed over whole, since a comparison may never read that getter. A search that finds no end gives true.
 */
export function hasPart(values: unknown[], start: Cursor | undefined, test: (found: Found) => boolean): boolean {
  const met: PairTable<true> = new Map();
  const holders = values.map((value): [unknown, Cursor | undefined] => [value, start]);
  for (const [holder, given] of holders) {
    const above = cursorOfEntries(holder, given);
    for (const [key, part] of unlessThrown(() => partsOf(holder), []) as unknown[][]) {
      const cursor = stepAlong(above, key);
      if (test({ key, part, above, cursor })) return true;
      const slot = isObject(part) && !isUncompared(cursor) && slotFor(met, part, cursor, undefined);
      if (!slot || slot.note) continue;
      slot.note = true;
      if (holders.push([part, cursor]) > MAX_REPEATS) return true;
    }
  }
  return false;
}
