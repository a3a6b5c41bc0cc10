import { isDeepStrictEqual } from 'node:util';
import { clone, diff, parseChanges, patch } from 'deepsmith';
import fc from 'fast-check';
import * as jsondiffpatch from 'jsondiffpatch';
import * as withTextDiffs from 'jsondiffpatch/with-text-diffs';
import microdiff from 'microdiff';
import { describe, expect, test } from 'vitest';
import { check, json, related } from '../support/arbitraries.ts';
import { Point } from '../support/kinds.ts';
import { partOf, runCell, testEach } from '../support/migrating.ts';
import { refuses } from '../support/refuses.ts';

const ROWS = [1, 2, 3].map((id) => ({ id, at: new Date(id), tags: ['a'] }));
const WRITTEN = [
  [ROWS, ROWS],
  [ROWS, [ROWS[2], { ...ROWS[0], at: new Date(9), tags: [] }, { id: 4 }]],
];

/** Compares on the written pairs and on generated ones, of which many must differ. */
function onPairs(compare) {
  let changed = 0;
  const compareWrapped = ([a, b]) => {
    compare({ value: a }, { value: b });
    if (diff(a, b).some(({ path }) => path.length > 0)) changed++;
  };
  WRITTEN.forEach(compareWrapped);
  check(fc.property(related(json), compareWrapped), 500);
  expect(changed).toBeGreaterThan(100);
}

describe('microdiff', () => {
  const KINDS = { CREATE: 'added', CHANGE: 'modified', REMOVE: 'removed' };
  const renamed = (changes) => changes.map(({ type, ...rest }) => ({ kind: KINDS[type], ...rest }));
  const sorted = (changes) => changes.toSorted((a, b) => JSON.stringify(a.path).localeCompare(JSON.stringify(b.path)));
  const { tables, warnings } = partOf('From microdiff');
  const pathsOf = (a, b) => [microdiff(a, b), diff(a, b)].map((changes) => changes.map(({ path }) => path.join('.')));

  test.each(tables[0])('%s is %s', (theirs, ours) => {
    onPairs((a, b) => {
      expect(sorted(runCell(ours, { a, b }))).toEqual(sorted(renamed(runCell(theirs, { microdiff, a, b }))));
    });
  });

  testEach(warnings, {
    'A change has a `kind`': () => {
      const pair = [
        { a: 1, b: 1 },
        { b: 2, c: 1 },
      ];
      expect(microdiff(...pair).map(({ type }) => type)).toEqual(['REMOVE', 'CHANGE', 'CREATE']);
      expect(diff(...pair).map(({ kind }) => kind)).toEqual(['removed', 'modified', 'added']);
    },
    'The order differs': () => expect(pathsOf([1, 2], []).map(String)).toEqual(['0,1', '1,0']),
    'Maps and Sets are compared by content': () => {
      expect(pathsOf({ map: new Map([['a', 1]]) }, { map: new Map() })).toEqual([[], ['map.a']]);
    },
    'An object of another class is one change': () => {
      expect(pathsOf({ at: new Point(1) }, { at: { x: 2 } })).toEqual([['at.x'], ['at']]);
    },
    '`0` equals `-0`': () => expect(pathsOf({ n: 0 }, { n: -0 })).toEqual([['n'], []]),
  });
});

describe('jsondiffpatch', () => {
  const { tables, warnings } = partOf('From jsondiffpatch');
  const [diffRows, patchRows] = [tables[0].slice(0, 2), tables[0].slice(2)];
  // It patches in place, and so would write twice to an object that is held twice.
  const asTree = (value) => clone(value, { references: 'tree' });
  const scopeOf = (a, b) => ({ jsondiffpatch, a: asTree(a), b: asTree(b) });

  test.each(diffRows)('%s says what %s says', (theirs, ours) => {
    onPairs((a, b) => {
      const [delta, changes] = [theirs, ours].map((cell) => runCell(cell, scopeOf(a, b)));
      expect(changes.length === 0).toBe(!delta || isDeepStrictEqual(a, b));
      expect(patch(a, changes)).toEqual(jsondiffpatch.patch(asTree(a), delta));
    });
  });

  test('both name a row that moves as one move', () => {
    const [theirs, ours] = diffRows[1].map((cell) => runCell(cell, scopeOf(ROWS, [ROWS[2], ROWS[0], ROWS[1]])));
    expect([theirs, ours]).toEqual([{ _t: 'a', _2: ['', 0, 3] }, [{ kind: 'moved', from: [2], path: [0] }]]);
  });

  test.each(patchRows)('%s is %s', (theirs, ours) => {
    onPairs((a, b) => {
      const [delta, changes] = diffRows[0].map((cell) => runCell(cell, scopeOf(a, b)));
      expect(runCell(ours, { a, b, changes })).toEqual(runCell(theirs, { ...scopeOf(a, b), delta }));
    });
  });

  const [before, after] = [{ n: 1 }, { n: 2 }];
  const [delta, changes] = [jsondiffpatch.diff(before, after), diff(before, after)];
  testEach(warnings, {
    'A stored delta cannot be read': () => {
      refuses('PATCH', () => parseChanges(JSON.stringify(delta)));
      expect(diff(before, jsondiffpatch.patch({ ...before }, delta))).toEqual(changes);
    },
    '`patch` returns a new value': () => {
      const inputs = [{ ...before }, { ...before }];
      expect([jsondiffpatch.patch(inputs[0], delta), patch(inputs[1], changes)]).toEqual([after, after]);
      expect(inputs).toEqual([after, before]);
    },
    '`patch` checks the old values': () => {
      refuses('CONFLICT', () => patch({ n: 7 }, changes));
      expect([jsondiffpatch.patch({ n: 7 }, delta), patch({ n: 7 }, changes, { force: true })]).toEqual([after, after]);
    },
    'No difference is `[]`': () => expect([jsondiffpatch.diff({}, {}), diff({}, {})]).toEqual([undefined, []]),
    'Items are paired by their content': () => {
      const pair = [0, 1].map(() => [{}, 3, 3]);
      expect([jsondiffpatch.diff(...pair), diff(...pair, { arrays: 'align' })]).toEqual([expect.any(Object), []]);
    },
    'Long text is one change': () => {
      const [oldValue, value] = ['a', 'b'].map((end) => `${'word '.repeat(40)}${end}`);
      expect(withTextDiffs.diff(oldValue, value)[0]).toMatch(/^@@/);
      expect(diff(oldValue, value)).toEqual([{ kind: 'modified', path: [], oldValue, value }]);
    },
  });
});
