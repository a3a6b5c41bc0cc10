import { keyOf } from '../compare/item-key.js';
import { scopeBelowRoot } from '../compare/scope.js';
import { EqualityTable } from '../compare/table.js';
import { refusal, relocate } from '../core/errors.js';
import type { AnyText, NameIn } from '../core/names.js';
import { hasKeys, isNil, isObject } from '../core/objects.js';
import { aKey, type Check } from '../core/options.js';
import { describe } from '../core/text.js';
import type { ItemKey } from '../fields/rule.js';
import type { Changeset } from '../patch/changeset.js';
import { type ChangesetOptions, changesetIn, changesetScope, type NestedChangeset } from './changeset.js';

/**
 * The options of `diffRows`. Patterns start at a row.
 *
 * @example
 * const byId: RowOptions<Line> = { key: 'id', ignore: 'updatedAt' };
 */
export interface RowOptions<Row = unknown> extends Omit<ChangesetOptions<Row>, 'key'> {
  /** What tells a row from the others: a name, a path, or a function, which may return an array. */
  key: NameIn<Row> | AnyText | ((row: Row) => unknown);
}

/**
 * What `diffRows` returns: the rows to insert, to delete and to update, each in the order of its list.
 *
 * @example
 * const { added, removed, changed }: RowChanges<Line> = diffRows(order.lines, edited.lines, { key: 'id' });
 */
export interface RowChanges<Before, After = Before, Fields = Changeset<After>> {
  added: After[];
  removed: Before[];
  /** `fields` is the change set of the two rows, and is never empty. */
  changed: { before: Before; after: After; fields: Fields }[];
}

type ListName = 'before' | 'after';

const aRowKey: Check = (value) =>
  aKey(value) && 'a name, a path or a function; for a key of several columns, return them as an array';

/** Visits each row with its key. What goes wrong there is placed at the row's index. */
function eachRow(rows: unknown, list: ListName, key: ItemKey, visit: (row: object, key: unknown) => void): void {
  if (!Array.isArray(rows)) throw refusal('CONVERT', `found ${describe(rows)} as ${list}, wanted an array of rows`);
  let index = 0;
  try {
    for (; index < rows.length; index++) {
      const row: unknown = rows[index];
      if (!isObject(row)) throw refusal('CONVERT', `found ${describe(row)} in ${list}, wanted a row`);
      visit(row, keyOf(row, key));
    }
  } catch (error) {
    throw relocate(error, [index]);
  }
}

function refuseRepeated(list: ListName, key: unknown): never {
  throw refusal('AMBIGUOUS', `an earlier row of ${list} has the key ${describe(key)} too; give each row its own`);
}

/** The database has yet to fill in such a key, or a part of it, so several new rows may have it. */
function isUnfinished(key: unknown): boolean {
  return Array.isArray(key) ? key.some(isNil) : key === undefined;
}

/**
 * Pairs two lists of rows by a key, and says which rows to insert, delete and update. A row of `after` with no key is new.
 *
 * @example
 * const { added, removed, changed } = diffRows(order.lines, edited.lines, { key: 'id' });
 */
export function diffRows<Before extends object, After extends object = Before>(
  before: readonly Before[],
  after: readonly After[],
  options: RowOptions<NoInfer<Before | After>> & { nested: boolean },
): RowChanges<Before, After, NestedChangeset<After>>;
export function diffRows<Before extends object, After extends object = Before>(
  before: readonly Before[],
  after: readonly After[],
  options: RowOptions<NoInfer<Before | After>>,
): RowChanges<Before, After>;
export function diffRows(
  before: readonly object[],
  after: readonly object[],
  options: RowOptions<never>,
): RowChanges<object> {
  const key = options?.key as ItemKey | undefined;
  if (key === undefined) throw refusal('OPTIONS', "diffRows needs the option key, as in { key: 'id' }");
  // The key is that of the rows, and not of the lists inside them.
  const scope = changesetScope(options as ChangesetOptions, { key: aRowKey }, { key: undefined });
  // The rows of `before` are numbered first, so a key's number is the index of its row.
  const keys = new EqualityTable(scopeBelowRoot(options));
  let count = 0;
  eachRow(before, 'before', key, (_, found) => {
    if (found === undefined) throw refusal('REQUIRED', 'this row of before has no key; load the column of the key too');
    if (keys.number(found) < count++) refuseRepeated('before', found);
  });
  const changes: RowChanges<object> = { added: [], removed: [], changed: [] };
  const isMet: boolean[] = new Array(count).fill(false);
  eachRow(after, 'after', key, (row, found) => {
    const index = found === undefined ? -1 : keys.number(found);
    const isNew = index < 0 || index >= count;
    const mayRepeat = isNew && isUnfinished(found);
    if (!mayRepeat) {
      if (isMet[index]) refuseRepeated('after', found);
      isMet[index] = true;
    }
    if (isNew) {
      changes.added.push(row);
      return;
    }
    const fields = changesetIn(scope, before[index], row);
    if (hasKeys(fields, scope.symbols)) changes.changed.push({ before: before[index], after: row, fields });
  });
  // The list may be an ORM's own, whose `filter` would give another.
  changes.removed = [...before].filter((_, index) => !isMet[index]);
  return changes;
}
