import { convert, copy, createConvert, createCopy, defineFields, merge } from 'deepsmith';
import { afterEach, expect, test, vi } from 'vitest';
import { watchGeneratedCode } from '../support/generated.ts';
import { refuses } from '../support/refuses.ts';
import { times } from '../support/shapes.ts';

afterEach(() => vi.unstubAllGlobals());

class Row {
  id = 0;
}

test('code is generated for a shape that comes often, and by no other function', () => {
  const watched = watchGeneratedCode();
  const [toRow, apply] = [createConvert(Row), createCopy()];
  toRow({ id: '1' });
  times(100, (id) => [
    convert({ id }, Row),
    copy({ id }, new Row()),
    apply({ id }, new Row()),
    merge(new Row(), { id }),
  ]);
  expect(watched.sources).toHaveLength(0);
  expect(times(100, (id) => toRow({ id: `${id}` }).id)).toEqual(times(100, Number));
  expect([watched.sources.length, watched.records > 50]).toEqual([1, true]);
});

test('the number of generated functions is bounded', () => {
  const watched = watchGeneratedCode();
  const toRow = createConvert(Row);
  const ids = times(4000, (id) => toRow({ id, [`key${Math.floor(id / 20)}`]: 0 }).id);
  expect([ids, watched.sources.length]).toEqual([times(4000, Number), 32]);
});

test('where code generation is forbidden, it is tried once', () => {
  const construct = vi.fn(() => {
    throw new EvalError('refused');
  });
  vi.stubGlobal('Function', new Proxy(Function, { construct }));
  const toRow = createConvert(Row);
  const ids = times(200, (id) => toRow({ id, [`key${id % 5}`]: 0 }).id);
  expect([ids, construct.mock.calls.length]).toEqual([times(200, Number), 1]);
});

test.each([
  ['quotes', '"]);throw 1;//'],
  ['a backslash and a line end', '\\\n\u2028*/'],
  ['a template', ['`$', '{globalThis.hacked = 1}`'].join('')],
  ['a name of the code', 'value'],
  ['the prototype', '__proto__'],
])('a key with %s stays text', (_, key) => {
  const watched = watchGeneratedCode();
  const toRow = createConvert(Row, { unknown: 'add', ignore: '__proto__' });
  const body = JSON.parse(`{ "id": "1", ${JSON.stringify(key)}: "text" }`);
  const rows = times(40, () => toRow(body));
  expect(Object.entries(rows[39])).toEqual(Object.entries(convert(body, Row, { unknown: 'add', ignore: '__proto__' })));
  expect([watched.records > 0, Object.getPrototypeOf(rows[39])]).toEqual([true, Row.prototype]);
});

test('a later rule reaches a converter that has generated code', () => {
  class Account {
    role = 'member';
  }
  const toAccount = createConvert(Account);
  expect(times(40, () => toAccount({ role: 'admin' })).at(-1).role).toBe('admin');
  defineFields(Account, { role: '-' });
  expect(toAccount({ role: 'admin' }).role).toBe('member');
});

test('a bad type or option is refused at once, and the type is not the caller’s to change', () => {
  refuses('OPTIONS', () => createConvert('integer'));
  refuses('OPTIONS', () => createConvert(Row, { strikt: true }));
  const type = [Number];
  const toNumbers = createConvert(type);
  type[0] = String;
  expect([toNumbers(['1']), toNumbers('2, 3')]).toEqual([[1], [2, 3]]);
  refuses('CONVERT', () => toNumbers(null));
});
