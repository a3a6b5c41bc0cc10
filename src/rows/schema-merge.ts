import { unconvertible } from '../convert/parsing.js';
import { mergeInTurn } from '../copy/merge.js';
import type { CopySettings } from '../copy/options/settings.js';
import type { CopyOptions } from '../copy/options/types.js';
import { DeepError, type Issue, refusal, relocate } from '../core/errors.js';
import { isObject } from '../core/objects.js';
import { type Check, checkOptions, oneOf, someStrings } from '../core/options.js';
import { isSchema } from '../core/type-check.js';
import type { StandardSchema } from '../core/types.js';
import { validate } from '../core/validate.js';
import { isKeyed } from '../core/values/kinds.js';
import { kindAsRoot } from '../core/values/traits.js';
import { hasNamedEntries } from '../guards/named-entries.js';
import { isNamed, type NamedPlace, NamedPlaces } from './named-places.js';
import { takeOutput } from './schema-output.js';

/**
 * The options of `merge` and `createMerge` for a body that a schema is to check.
 *
 * @example
 * const editing: SchemaOptions<Order> = { schema: Editable, fields: { lines: { key: 'id' } } };
 */
export interface SchemaOptions<Row = unknown> extends CopyOptions<Row> {
  /** A Standard Schema for the record as it should be after the edit. It need not be partial. */
  schema: StandardSchema;
  /** What to do with a key of the body that the schema drops. Default `'error'`. */
  unknown?: 'skip' | 'error';
  /** Not for use with `schema`, which does the checking. */
  strict?: false;
}

/** How the outcome of a merge is checked. */
export interface SchemaCheck {
  schema: StandardSchema;
  skipsUnknown: boolean;
}

const aSchema: Check = (value) => !isSchema(value) && 'a Standard Schema';

/** Splits options that mention `schema` into the copier's, with the defaults that a schema brings, and the check. */
export function splitSchema(given: CopyOptions | undefined): { options: CopyOptions; check?: SchemaCheck } | undefined {
  if (!isObject(given) || !('schema' in given)) return undefined;
  const { schema, ...options }: CopyOptions & { schema?: StandardSchema } = given;
  if (schema === undefined) return { options };
  const { unknown, strategies = [] } = options;
  checkOptions(
    { schema, unknown, strategies },
    { schema: aSchema, unknown: oneOf('add', 'skip', 'error'), strategies: someStrings },
  );
  if (options.strict) throw refusal('OPTIONS', 'schema takes the place of strict; give only one of them');
  // A list without a key is replaced under this word too.
  options.strategies = `slicesync,${strategies}`;
  options.references ??= 'tree';
  options.instances ??= 'whole';
  options.coerce ??= false;
  // The schema must see every key, since it says which are unknown.
  options.unknown = 'add';
  return { options, check: { schema, skipsUnknown: unknown === 'skip' } };
}

const STORED = 'the body does not name this field, so the stored record does not fit the schema';

function outputOf(schema: StandardSchema, input: unknown, named: NamedPlace): unknown {
  try {
    return validate(schema, input);
  } catch (error) {
    if (!(error instanceof DeepError) || 'cause' in error) throw relocate(error, []);
    const blamed = (issue: Issue): Issue =>
      isNamed(named, issue.path) ? issue : { ...issue, message: `${issue.message}; ${STORED}` };
    throw new DeepError(error.issues.map(blamed));
  }
}

/** Merges a body into a copy of a record, and gives each place that the body names the schema's output there. */
export function mergeUnderSchema(
  settings: CopySettings,
  options: CopyOptions,
  { schema, skipsUnknown }: SchemaCheck,
  record: unknown,
  body: unknown,
): unknown {
  if (!isKeyed(kindAsRoot(record))) throw unconvertible(record, 'a record to merge the body into', 'load it first');
  if (!isKeyed(kindAsRoot(body)) && !hasNamedEntries(body))
    throw unconvertible(body, 'an object as the body', 'send one with the fields to change');
  const places = new NamedPlaces();
  const mergeBody = (): unknown => mergeInTurn(settings, options, record, [body], places);
  const merged = mergeBody();
  if (places.repeats.length) throw new DeepError(places.repeats);
  // The schema gets a copy, since some change what they are given.
  const output = outputOf(schema, mergeInTurn(settings, options, merged, []), places.root);
  if (!isKeyed(kindAsRoot(output)))
    throw unconvertible(output, 'a record from the schema', 'give it the schema of an object');
  const { result, unknown } = takeOutput(options, merged, output, places.root, settings.root.cursor);
  if (!unknown.length) return result;
  if (!skipsUnknown) throw new DeepError(unknown);
  // Writing the old values back would run their setters again, so the body is merged anew without those keys.
  return takeOutput(options, mergeBody(), output, places.root, settings.root.cursor).result;
}
