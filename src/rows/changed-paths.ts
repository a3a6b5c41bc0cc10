import { refusal } from '../core/errors.js';
import { put } from '../core/objects.js';
import { kindOf } from '../core/values/traits.js';
import { withoutUndefined } from '../patch/without-undefined.js';
import { type ChangedField, changedFields, type Reach } from './changed-fields.js';
import { type ChangesetOptions, changesetScope } from './changeset.js';

/**
 * What `changedPaths` returns. No path lies inside another.
 *
 * @example
 * const { set, unset }: ChangedPaths = changedPaths(loaded, edited);
 */
export interface ChangedPaths {
  /** The new values, by dotted path. */
  set: Record<string, unknown>;
  /** The dotted paths of what is gone. */
  unset: string[];
}

/** A store would read such a key as several, or as an operator. */
function isMisread(key: PropertyKey): boolean {
  return typeof key !== 'string' || /^$|^\$|\./.test(key);
}

const PLAIN_OBJECTS: Reach = {
  enters: (object) => kindOf(object) === 'plain',
  // Code that follows a dotted path in JavaScript would step into a prototype.
  canName: (key) => !isMisread(key) && key !== '__proto__',
};

function addPaths(paths: ChangedPaths, fields: ChangedField[], prefix: string): void {
  for (const { key, inner, value } of fields) {
    const path = prefix + (key as string);
    if (inner) addPaths(paths, inner, `${path}.`);
    else if (value === undefined) paths.unset.push(path);
    else put(paths.set, path, withoutUndefined(value));
  }
}

/**
 * What a document store must write, such as MongoDB's `$set` and `$unset`. Only plain objects are entered, so a list is
 * set whole.
 *
 * @example
 * changedPaths({ home: { zip: 1, flat: 2 } }, { home: { zip: 3 } }); // { set: { 'home.zip': 3 }, unset: ['home.flat'] }
 */
export function changedPaths<Row extends object>(
  before: Row,
  after: object,
  options: ChangesetOptions<NoInfer<Row>> = {},
): ChangedPaths {
  const scope = changesetScope(options, undefined, { undefinedAsMissing: true, symbols: false });
  const fields = changedFields(scope, before, after, PLAIN_OBJECTS);
  const unnamed = fields.find(({ key }) => isMisread(key));
  if (unnamed) {
    const detail = 'a key that is empty, has a dot or starts with $ cannot stand in a path; replace the whole document';
    throw refusal('PATCH', detail, [unnamed.key]);
  }
  const paths: ChangedPaths = { set: {}, unset: [] };
  addPaths(paths, fields, '');
  return paths;
}
