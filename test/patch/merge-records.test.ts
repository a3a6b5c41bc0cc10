import { merge3 } from 'deepsmith';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../support/arbitraries.ts';

const merged = (versions, options?) => merge3(...versions, { mergeArrays: true, ...options });
const user = (login, more?) => ({ login, admin: false, seats: 1, team: 1, ...more });
const [ann, bob, cy, dee] = ['ann', 'bob', 'cy', 'dee'].map((login) => user(login));
const point = (x, y, z, w = 0) => ({ x, y, z, w });

test.each([
  [
    'its first text stays',
    [ann],
    [user('ann', { seats: 2 })],
    [user('ann', { team: 2 })],
    [user('ann', { seats: 2, team: 2 })],
  ],
  [
    'its id stays, and its name changes',
    [{ name: 'a', id: 1 }],
    [{ name: 'b', id: 1 }],
    [{ name: 'a', id: 1, x: 1 }],
    [{ name: 'b', id: 1, x: 1 }],
  ],
  [
    'its name stays, and its first text changes',
    [{ os: 'a', name: 'n' }],
    [{ os: 'b', name: 'n' }],
    [{ os: 'a', name: 'n', x: 1 }],
    [{ os: 'b', name: 'n', x: 1 }],
  ],
  [
    'its id is null, and its name stays',
    [{ id: null, name: 'n' }],
    [{ id: 1, name: 'n' }],
    [{ id: null, name: 'n', x: 1 }],
    [{ id: 1, name: 'n', x: 1 }],
  ],
  ['most of its fields stay', [point(1, 1, 1)], [point(2, 1, 1)], [point(1, 2, 1)], [point(2, 2, 1)]],
  ['it is a list that keeps its members', [[1, 2]], [[0, 1, 2]], [[1, 2, 3]], [[0, 1, 2, 3]]],
  ['only one side changed it', [ann, cy], [ann, cy, dee], [bob, cy], [bob, cy, dee]],
  ['both sides replaced it alike', [ann, cy], [bob, cy, dee], [bob, cy], [bob, cy, dee]],
])('an item is merged when %s', (_, base, ours, theirs, value) => {
  expect(merged([base, ours, theirs])).toEqual({ value, conflicts: [] });
});

test.each([
  ['an edit, and a successor', [ann], [user('ann', { admin: true })], [bob]],
  [
    'an edit, and a removal beside an edit',
    [ann, bob],
    [user('ann', { admin: true }), bob],
    [user('bob', { seats: 2 })],
    [user('ann', { admin: true }), user('bob', { seats: 2 })],
  ],
  ['another id under one name', [{ id: 1, name: 'n' }], [{ id: 1, name: 'n', x: 1 }], [{ id: 2, name: 'n' }]],
  [
    'a name that two items have',
    [ann, user('ann', { team: 5 })],
    [user('ann', { seats: 2 }), user('ann', { team: 5 })],
    [user('ann', { admin: true }), user('ann', { team: 5 })],
  ],
  [
    'a name that one side gives to a second item',
    [ann],
    [user('ann', { seats: 2 })],
    [user('ann', { team: 2 }), { login: 'ann' }],
    [user('ann', { seats: 2 }), { login: 'ann' }],
  ],
  ['half of the fields', [point(1, 1, 1)], [point(2, 2, 1)], [point(1, 1, 2)]],
  [
    'fields that a neighbour has too',
    [point(1, 1, 1), point(2, 1, 1)],
    [point(3, 1, 1), point(2, 1, 1)],
    [point(1, 5, 1), point(2, 1, 1)],
  ],
  ['a row of another person', [['ann', false, 1]], [['ann', true, 1]], [['bob', false, 1]]],
  [
    'a Map of another person',
    ...[ann, user('ann', { admin: true }), bob].map((each) => [new Map(Object.entries(each))]),
  ],
  ['one value that both sides add', [18], [18, 20], [20]],
  ['one value that they add far apart', [1, 2, 3], [9, 1, 2, 3], [1, 2, 3, 9]],
  ['one record that they add differently', [ann, bob], [cy, ann, bob], [ann, bob, user('cy', { team: 2 })]],
  ['a removal of what the other side moved and edited', [ann, bob, cy], [bob, cy], [bob, cy, user('ann', { team: 2 })]],
  [
    'two edits and moves of one record',
    [ann, bob, cy],
    [bob, user('ann', { seats: 2 }), cy],
    [bob, cy, user('ann', { team: 2 })],
  ],
])('ours stands, with one conflict, for %s', (_, base, ours, theirs, withTheirOtherEdits = ours) => {
  const { value, conflicts } = merged([base, ours, theirs]);
  expect([value, conflicts.length]).toEqual([withTheirOtherEdits, 1]);
});

test('the conflict on an item that may be another has its path and its three versions', () => {
  const ours = user('ann', { admin: true });
  expect(
    merged([
      [cy, ann],
      [cy, ours],
      [cy, bob],
    ]).conflicts,
  ).toEqual([{ path: [1], base: ann, ours, theirs: bob }]);
});

test('an ignored field names no item', () => {
  const versions = [ann, user('ann', { admin: true }), bob].map((each) => [{ id: 1, ...each }]);
  expect([merged(versions), merged(versions, { ignore: '*.id' })].map(({ conflicts }) => conflicts.length)).toEqual([
    0, 1,
  ]);
});

test.each([
  ['two edits of one record', [ann], [user('ann', { seats: 2 })], [user('ann', { seats: 3 })], undefined],
  ['two successors', [ann], [bob], [cy], undefined],
  ['two edits of a record without a name', [point(1, 1, 1)], [point(2, 1, 1)], [point(3, 1, 1)], undefined],
  ['an edit of a removed record', [ann, bob], [bob], [bob, user('ann', { seats: 2 })], undefined],
  [
    'one edit on both sides, and two additions',
    [ann],
    [user('ann', { team: 2 }), bob],
    [cy, user('ann', { team: 2 })],
    [user('ann', { team: 2 }), bob, cy],
  ],
  ['one removal on both sides, and an addition', [ann, bob], [bob], [cy, bob], [bob, cy]],
  ['two values in place of one', [1], [2], [3], [2, 3]],
])('unordered: %s', (_, base, ours, theirs, clean) => {
  const { value, conflicts } = merged([base, ours, theirs], { arrays: 'unordered' });
  expect([value, conflicts.map(({ path }) => path)]).toEqual(clean ? [clean, []] : [ours, [[]]]);
});

// Each record has a hidden identity, `who`. The merge sees only what a shape shows of it, and that is all that is checked.
const SHAPES = {
  'an id': ({ who, ...rest }) => ({ role: 'member', id: who, ...rest }),
  'a first text': ({ who, ...rest }) => ({ login: `user ${who}`, ...rest }),
  'numbers alone': ({ who, ...rest }) => ({ x: who, y: who + 100, z: who + 200, ...rest }),
};

const action = fc.tuple(
  fc.constantFrom('edit', 'edit', 'edit', 'insert', 'remove', 'replace', 'move'),
  fc.nat(5),
  fc.nat(5),
);

function acted(base, actions, field, firstNewcomer) {
  const items = [...base];
  actions.forEach(([kind, at, to], nth) => {
    const index = at % (items.length || 1);
    const newcomer = { who: firstNewcomer + nth, ours: 0, theirs: 0 };
    if (kind === 'insert' || !items.length) items.splice(at, 0, newcomer);
    else if (kind === 'edit') items[index] = { ...items[index], [field]: 1 };
    else if (kind === 'remove') items.splice(index, 1);
    else if (kind === 'replace') items[index] = newcomer;
    else items.splice(to, 0, ...items.splice(index, 1));
  });
  return items;
}

test.each(
  Object.keys(SHAPES).flatMap((shape) => [
    [shape, 'index'],
    [shape, 'unordered'],
  ]),
)('a clean merge puts each edit on its own record, told by %s, with arrays: %s', (shape, arrays) => {
  const reached = { clean: 0, mergedInside: 0, editOfReplaced: 0 };
  const actions = fc.array(action, { minLength: 1, maxLength: 3 });
  check(
    fc.property(fc.integer({ min: 1, max: 5 }), actions, actions, (length, ourActions, theirActions) => {
      const base = Array.from({ length }, (_, who) => ({ who, ours: 0, theirs: 0 }));
      const [ours, theirs] = [acted(base, ourActions, 'ours', 10), acted(base, theirActions, 'theirs', 20)];
      const { value, conflicts } = merged(
        [base, ours, theirs].map((items) => items.map(SHAPES[shape])),
        { arrays },
      );
      const people = [...new Set([...ours, ...theirs].map(({ who }) => who))];
      const found = people.map((who) => [ours, theirs].map((items) => items.find((item) => item.who === who)));
      const isRemoved = ([a, b]) => (a ?? b).who < length && !(a && b);
      const editsRemoved = found.filter(isRemoved).some(([a, b]) => a?.ours || b?.theirs);
      reached.editOfReplaced += Number(editsRemoved);
      if (conflicts.length) return;
      // Without a name, a record that moved and changed cannot be told from a new one.
      const hidesEdits = arrays === 'unordered' || [...ourActions, ...theirActions].some(([kind]) => kind === 'move');
      const isBeyondTelling = shape === 'numbers alone' && hidesEdits;
      const wanted = found
        .filter((pair) => !isRemoved(pair))
        .map(([a, b]) => ({ who: (a ?? b).who, ours: a?.ours ?? 0, theirs: b?.theirs ?? 0 }));
      reached.clean++;
      const editedTwice = (items) => items.filter((item) => item.ours && item.theirs);
      reached.mergedInside += Number(editedTwice(wanted).length > 0);
      expect(editedTwice(wanted).map(SHAPES[shape])).toEqual(expect.arrayContaining(editedTwice(value)));
      if (isBeyondTelling) return;
      const sorted = (items) => items.map((item) => JSON.stringify(item)).sort();
      expect([editsRemoved, sorted(value)]).toEqual([false, sorted(wanted.map(SHAPES[shape]))]);
    }),
    3000,
  );
  expect(reached.clean).toBeGreaterThan(1000);
  expect(reached.editOfReplaced).toBeGreaterThan(400);
  if (arrays === 'index') expect(reached.mergedInside).toBeGreaterThan(200);
});
