import { ObjectId } from 'bson';
import { merge } from 'deepsmith';
import { expect, test } from 'vitest';

test.each([
  [
    'a key as text finds a number',
    [{ id: 1, n: 0 }],
    [{ id: '1', n: 1 }],
    { fields: { '': { key: 'id' } } },
    [{ id: 1, n: 1 }],
  ],
  [
    'a key as text finds an ObjectId',
    [{ id: new ObjectId('a'.repeat(24)), n: 0 }],
    [{ id: 'a'.repeat(24), n: 1 }],
    { fields: { '': { key: 'id' } } },
    [{ id: new ObjectId('a'.repeat(24)), n: 1 }],
  ],
  [
    'a key that is no number finds nothing',
    [{ id: 1 }],
    [{ id: 'x' }],
    { fields: { '': { key: 'id' } } },
    [{ id: 1 }, { id: 'x' }],
  ],
])('%s', (_, base, update, options, expected) => {
  expect(merge(base, update, options)).toStrictEqual(expected);
});

test.each([1, 20])(
  'a union of %i takes a plain item and an instance with its fields for one, but not two classes',
  (length) => {
    const [Cat, Dog] = [class {}, class {}];
    const list = (Class) => Array.from({ length }, (_, id) => Object.assign(new Class(), { id }));
    const lengths = [
      [Object, Cat],
      [Cat, Object],
      [Cat, Dog],
    ].map(([old, added]) => merge(list(old), list(added)).length);
    expect(lengths).toEqual([length, length, 2 * length]);
  },
);
