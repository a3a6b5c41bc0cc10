import { type Change, defineValue, parseChanges, stringifyChanges } from 'deepsmith';
import { Trouble } from '../trouble.js';
import { isNumber, JSON_NUMBER, Numeral, readNative, toNative, toNumeral } from './numbers.js';
import { type Fields, isFields, mapLeaves, Tagged } from './values.js';

// Stored changes hold a number as JSON does, unless a reader would round it. Its spelling passes the library as a mark.

class StoredNumber {
  constructor(readonly spelling: string) {}
}

class StoredTag {
  constructor(readonly parts: { tag: string; value: unknown }) {}
}

defineValue(StoredNumber, {
  name: 'Decimal',
  encode: ({ spelling }) => spelling,
  decode: (spelling) => new StoredNumber(spelling),
});
defineValue(StoredTag, { name: 'YamlTag', encode: ({ parts }) => parts, decode: (parts) => new StoredTag(parts) });

const NUMBER_MARK = /\{"\$type":"value","name":"Decimal","value":"([^"]*)"\}/g;

function toStored(leaf: unknown): unknown {
  if (leaf instanceof Tagged) return new StoredTag({ tag: leaf.tag, value: mapLeaves(leaf.value, toStored) });
  if (!(leaf instanceof Numeral)) return leaf;
  const native = toNative(leaf);
  if (typeof native === 'bigint' || !JSON_NUMBER.test(leaf.exact)) return native;
  return new StoredNumber(JSON_NUMBER.test(leaf.spelling) ? leaf.spelling : leaf.exact);
}

function fromStored(leaf: unknown): unknown {
  if (leaf instanceof StoredTag) return new Tagged(String(leaf.parts?.tag), mapLeaves(leaf.parts?.value, fromStored));
  if (leaf instanceof StoredNumber && JSON_NUMBER.test(leaf.spelling)) return new Numeral(leaf.spelling);
  return isNumber(leaf) ? toNumeral(leaf) : leaf;
}

/** The changes with `forData` applied to the leaves of their values and keys, and `forIndex` to their indexes. */
function mapChanges(
  changes: Change[],
  forData: (leaf: unknown) => unknown,
  forIndex = (index: unknown): unknown => index,
): Change[] {
  const mapStep = (step: unknown): unknown =>
    isFields(step) ? { index: forIndex(step.index), where: mapLeaves(step.where, forData) } : forIndex(step);
  const mapPart = (name: string, part: unknown): unknown =>
    (name === 'path' || name === 'from') && Array.isArray(part) ? part.map(mapStep) : mapLeaves(part, forData);
  return changes.map(
    (change) => Object.fromEntries(Object.entries(change).map(([name, part]) => [name, mapPart(name, part)])) as Change,
  );
}

/** Changes in format 2. `documents` says whether their paths start in a list of YAML documents. */
export function writeChanges(changes: Change[], documents?: boolean): string {
  const text = stringifyChanges(mapChanges(changes, toStored));
  return (documents === undefined ? text : text.replace('"changes"', `"documents":${documents},$&`)).replace(
    NUMBER_MARK,
    (mark, spelling) => (typeof readNative(spelling) === 'number' ? spelling : mark),
  );
}

/** The changes of a file in either format, given its parsed value. */
export function readChanges(document: unknown): Change[] {
  // The library reads format 1 with JSON.parse, which would round its numbers.
  if (Array.isArray(document)) return mapChanges(document, fromStored, toIndex);
  const { version, changes } = document as Fields;
  const stored = {
    version: toIndex(version),
    changes: mapLeaves(changes, (leaf) =>
      leaf instanceof Numeral ? { $type: 'value', name: 'Decimal', value: leaf.spelling } : leaf,
    ),
  };
  const text = JSON.stringify(stored);
  // A few bytes can stand for billions of holes.
  if (text.includes('"$type":"sparse"')) throw new Trouble('the changes hold an array with holes, which a file cannot');
  return mapChanges(parseChanges(text), fromStored, (index) => toIndex(fromStored(index)));
}

/** A step of a path, as the library takes it. */
export function toIndex(step: unknown): unknown {
  return step instanceof Numeral ? toNative(step) : step;
}
