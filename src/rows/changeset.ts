import { resolveCompareOptions } from '../compare/options.js';
import { type CallOptions, DEFAULT_SCOPE, type Scope } from '../compare/scope.js';
import type { CompareOptions } from '../compare/types.js';
import { type Dictionary, put } from '../core/objects.js';
import { aBoolean, type OptionChecks } from '../core/options.js';
import { isRecord } from '../core/values/kinds.js';
import { isLeaf } from '../core/values/traits.js';
import { type Changeset, changesetWith } from '../patch/changeset.js';
import { type ChangedField, changedFields, type Reach } from './changed-fields.js';

/**
 * The options of `changeset` and `changedPaths`.
 *
 * @example
 * const forForms: ChangesetOptions = { nested: true, ignore: 'updatedAt' };
 */
export interface ChangesetOptions<Row = unknown> extends CompareOptions<Row> {
  /** A changed object holds only its changed fields, at every depth. Lists stay whole. */
  nested?: boolean;
}

type WrittenWhole = ((...parameters: never[]) => unknown) | Iterable<unknown> | { toJSON(): unknown } | RegExp | Error;

type NestedField<Value> = Value extends undefined
  ? null
  : Value extends WrittenWhole
    ? Value
    : Value extends object
      ? NestedChangeset<Value>
      : Value;

/**
 * What `changeset` returns under `nested`: the changed fields at every depth, and `null` for one that is gone.
 *
 * @example
 * const edit: NestedChangeset<User> = { address: { city: 'Oslo' } };
 */
export type NestedChangeset<Row> = { -readonly [Key in keyof Row]?: NestedField<Row[Key]> };

/** A nested change set enters what `merge` enters, so that it can be merged into the record. */
const RECORDS: Reach = {
  enters: (object, kind, at) => isRecord(kind) && !isLeaf(object, kind, at),
  canName: () => true,
};

function asObject(fields: ChangedField[]): Dictionary {
  const object: Dictionary = {};
  for (const { key, inner, value } of fields) put(object, key, inner ? asObject(inner) : (value ?? null));
  return object;
}

/** Checks the options of a change set, and resolves them. */
export function changesetScope(options: ChangesetOptions, moreChecks?: OptionChecks, fixed?: CallOptions): Scope {
  return resolveCompareOptions(options, { nested: aBoolean, ...moreChecks }, { skipsUndefined: true, ...fixed });
}

/** `changeset` under resolved options. */
export function changesetIn(scope: Scope, before: object, after: object): Dictionary {
  const { nested }: ChangesetOptions = scope.options;
  return nested ? asObject(changedFields(scope, before, after, RECORDS)) : changesetWith(scope, before, after);
}

/**
 * The fields that differ, at every depth: what a form sends. Lists are whole.
 *
 * @example
 * changeset({ home: { city: 'Oslo', zip: 1 } }, { home: { city: 'Oslo', zip: 2 } }, { nested: true }); // { home: { zip: 2 } }
 */
export function changeset<Before extends object, After extends object = Before>(
  before: Before,
  after: After,
  options: ChangesetOptions<NoInfer<Before>> & { nested: boolean },
): NestedChangeset<After>;
/**
 * The top-level fields that differ: the argument of an ORM's `update`. Changes to `0`, `''` and `false` are in it.
 *
 * @example
 * changeset({ name: 'Ann', visits: 3 }, { name: 'Ann', visits: 0 }); // { visits: 0 }
 */
export function changeset<Before extends object, After extends object = Before>(
  before: Before,
  after: After,
  options?: ChangesetOptions<NoInfer<Before>>,
): Changeset<After>;
export function changeset(before: object, after: object, options?: ChangesetOptions): object {
  return changesetIn(options === undefined ? DEFAULT_SCOPE : changesetScope(options), before, after);
}
