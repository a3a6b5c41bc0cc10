import { copy, defineFields, defineValue, equal, toPlain } from 'deepsmith';
import { expect, test } from 'vitest';

// Two releases in one process share the registry, so its form and the bits of its rules may only be added to.

const registry = () => globalThis[Symbol.for('deepsmith.registry.1')];

const LIST = 1920 | (1 << 24);

test.each([
  ['byordinal', 1, 1],
  ['omitnil', 14, 2],
  ['omitzero', 14, 4],
  ['omitempty', 14, 8],
  ['omitniltarget', 112, 16],
  ['omitzerotarget', 112, 32],
  ['omitemptytarget', 112, 64],
  ['slicemerge', LIST, 1 << 24],
  ['slicecopy', LIST, 128 | (1 << 24)],
  ['slicecopyappend', LIST, 256 | (1 << 24)],
  ['sliceindex', LIST, 512 | (1 << 24)],
  ['slicesync', LIST, 1024 | (1 << 24)],
  ['mapcopy', 2048, 2048],
  ['cleareq', 4096, 4096],
  ['keepneq', 8192, 8192],
  ['clearinvalid', 16384, 16384],
  ['clearmissed', 32768, 32768],
  ['must', 65536, 65536],
  ['shallow', 131072, 131072],
  ['-', 262144, 262144],
  ['std', -1, 0],
])('%s is filed with the mask %i and the bits %i', (word, mask, bits) => {
  class Row {}
  defineFields(Row, { name: `other,${word}` }, { tag: 'db' });
  expect([...registry().declaredRules.get(Row.prototype)]).toEqual([['db', 'name', { mask, bits, other: 'other' }]]);
});

test('the registry has its released parts', () => {
  class Row {}
  const definition = { name: 'Row', encode: () => 1 };
  defineFields(Row, { id: '' }, { tag: 'db' });
  const { resolvedRules } = registry();
  defineFields(Row, { id: { from: 'a', to: 'b', type: [Number], key: 'k' } }, { only: true });
  const undo = defineValue(Row, definition);
  const shared = registry();
  expect(shared).toMatchObject({ registrations: [], active: {}, cloning: new Map(), named: [definition] });
  expect([shared.closed.has(Row.prototype), shared.resolvedRules === resolvedRules]).toEqual([true, false]);
  expect(shared.definitions.get(Row.prototype)).toMatchObject([definition]);
  expect(shared.declaredRules.get(Row.prototype)[1][2]).toEqual({
    from: 'a',
    to: 'b',
    type: [Number],
    key: 'k',
    mask: 0,
    bits: 0,
  });
  undo();
});

test('a rule that another release has filed guards here', () => {
  class User {
    role = 'member';
  }
  equal(new User(), new User());
  registry().declaredRules.set(User.prototype, [['', 'role', { mask: 262144, bits: 262144 }]]);
  registry().resolvedRules = new WeakMap();
  expect([copy({ role: 'admin' }, new User()).role, toPlain(new User())]).toEqual(['member', {}]);
});
