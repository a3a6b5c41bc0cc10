import { type Change, DeepError, equal, format, invert, patch } from 'deepsmith';
import { conditionOf } from '../compare/locate.js';
import { asDocuments } from '../data/documents.js';
import { addJoinedKeys, joinedKeys, removeJoinedKeys } from '../data/item-keys.js';
import { readChanges } from '../data/stored.js';
import { fromSpellings, haveSpellings, respellKeys } from '../data/stored-yaml.js';
import { type Fields, mapLeaves } from '../data/values.js';
import { edit } from '../edit/edit.js';
import { underYaml12 } from '../edit/respell.js';
import { type DataFile, parseFile } from '../files/read.js';
import { STATUS, Trouble, unlessTrouble } from '../trouble.js';

/** How changes are applied. */
export interface ChangeFlags {
  reverse?: boolean;
  force?: boolean;
}

/** The names of the keys by which the changes find their items. */
function keysOf(changes: Change[]): string[] {
  const steps = changes.flatMap((change) => (Array.isArray(change?.path) ? change.path : []));
  return [...new Set(steps.flatMap((step) => conditionOf(step)?.[0] ?? []))];
}

function misfit(error: DeepError, changes: Change[]): Trouble {
  const shown = format(
    changes.filter(({ path }) => equal(path, error.path) && typeof path.at(-1) !== 'symbol'),
    { color: false },
  );
  return new Trouble(
    `the file is not as this change expects; diff again, or pass --force\n${shown}`.trimEnd(),
    STATUS.different,
  );
}

function applyTo(document: unknown, changes: Change[], force: boolean | undefined): unknown {
  const joined = joinedKeys(keysOf(changes));
  // The fields for keys of several go on copies.
  const keyed = (value: unknown, isItem = false): unknown => {
    if (!joined.length) return value;
    const copy = mapLeaves(value, (leaf) => leaf, true);
    addJoinedKeys(isItem ? [copy] : copy, joined, true);
    return copy;
  };
  const withKeys = (change: Change): Change => {
    const isItem = typeof change?.path?.at(-1) !== 'string';
    const parts = Object.entries(change).filter(([name]) => name === 'value' || name === 'oldValue');
    return { ...change, ...Object.fromEntries(parts.map(([name, part]) => [name, keyed(part, isItem)])) };
  };
  try {
    const result = patch(keyed(document), joined.length ? changes.map(withKeys) : changes, { force });
    if (joined.length) removeJoinedKeys(result);
    return result;
  } catch (error) {
    throw error instanceof DeepError && error.code === 'CONFLICT' ? misfit(error, changes) : error;
  }
}

/**
 * The shapes that the changes may mean a file in, the likeliest first. They say so themselves if their files had a `---`.
 * Those of earlier releases do not, and counted an empty last document.
 */
function shapesOf(file: DataFile, changes: Change[], documents: unknown): DataFile[] {
  if (typeof documents === 'boolean') return [documents ? asDocuments(file) : file];
  const startsWithIndex = changes.some((change) => change?.path?.length && typeof change.path[0] !== 'string');
  const today = startsWithIndex && file.format.isYaml && !Array.isArray(file.root.value) ? asDocuments(file) : file;
  const last = file.documents?.at(-1)?.node.end ?? 0;
  const mayEndEmpty = file.hasSeparator && /^---/m.test(file.text.slice(last));
  const meansList = startsWithIndex || changes.some((change) => change?.path?.length === 0);
  return mayEndEmpty && meansList
    ? [parseFile(file, file.format, { ...file.parsing, keepsEmptyLast: true }), today]
    : [today];
}

/** A file with stored changes applied. Unless they say how YAML spells their values, they mean what YAML 1.2 reads. */
export function withChanges(file: DataFile, stored: unknown, { reverse, force }: ChangeFlags): DataFile {
  const read = readChanges(stored);
  const isSpelt = file.format.isYaml && haveSpellings(read);
  const spelt = (): Change[] =>
    (reverse ? read.toReversed() : read).flatMap((change) => fromSpellings(change, file.format, reverse));
  const changes = isSpelt ? spelt() : reverse ? invert(read) : read;
  const key = keysOf(changes);
  const shapes = shapesOf(file, read, (stored as Fields).documents);
  const applied = (shape: DataFile, forces: boolean | undefined): DataFile => {
    const apply = (value: unknown): unknown => applyTo(value, changes, forces);
    const { value } = shape.root;
    const result = file.format.isYaml && !isSpelt ? underYaml12(value, apply, key) : apply(value);
    const intent = { respellsKeys: isSpelt && respellKeys(read) };
    // Only YAML has documents. For JSON they are a list, unless there is one.
    const isWrappedJson = shape.isWrapped && !file.format.isYaml;
    const unwrapped = Array.isArray(result) && result.length === 1 ? result[0] : result;
    return edit(isWrappedJson ? file : shape, isWrappedJson ? unwrapped : result, key.length ? key : undefined, intent);
  };
  const fitting = shapes.length > 1 ? unlessTrouble(() => applied(shapes[0], false)) : undefined;
  return fitting ?? applied(shapes[shapes.length - 1], force);
}
