import * as deepsmith from 'deepsmith';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

const { convert, copy, defineFields, field, merge } = deepsmith;

function classWith(fields, rules, options) {
  class Record {
    constructor() {
      Object.assign(this, structuredClone(fields));
    }
  }
  defineFields(Record, rules, options);
  return Record;
}

describe.each([false, true])('@field with experimentalDecorators: %s', (experimentalDecorators) => {
  const compile = (source) =>
    new Function('field', ts.transpile(source, { target: ts.ScriptTarget.ES2022, experimentalDecorators }))(field);
  const classes = () =>
    compile(`
      class Order { id = 0; total = 0; }
      class User {
        @field('user_name,omitempty') @field('NAME_COL', { tag: 'db' }) name = 'none';
        @field({ type: [Order], key: 'id' }) orders: Order[] = [];
        @field('-') hash = 'h';
        @field({ type: Date }) born?: Date;
        @field('years') set age(value: number) { this.hash += value; }
      }
      class Admin extends User { @field('login') name = 'root'; }
      return { Order, User, Admin };`);

  test('several on one field add up: the outer one wins, and - always holds', () => {
    const Row = compile(`
      class Row {
        @field({ type: String }) @field('-') pin = 'SECRET';
        @field('-') @field({ type: String }) hash = 'SECRET';
        @field('std') @field('-') salt = 'SECRET';
        @field('outer') @field('inner,omitzero') @field({ type: Number }) count: unknown = null;
      }
      return Row;`);
    const row = copy({ pin: 'x', hash: 'x', salt: 'x', inner: '1', outer: '2' }, new Row());
    expect({ ...copy({ outer: '' }, row) }).toEqual({ pin: 'SECRET', hash: 'SECRET', salt: 'SECRET', count: 2 });
    expect(deepsmith.toPlain(row)).toEqual({ outer: 2 });
  });

  test('gives fields their rules', () => {
    const { Order, User } = classes();
    const user = copy({ user_name: 'Ann', orders: [{ id: '1' }], hash: 'x', born: 0, years: 3 }, new User());
    copy({ user_name: '', orders: [{ ID: '1', total: '5' }] }, user);
    expect({ ...user }).toStrictEqual({
      name: 'Ann',
      orders: [Object.assign(new Order(), { id: 1, total: 5 })],
      hash: 'h3',
      born: new Date(0),
    });
    expect(convert({ NAME_COL: 'Bea' }, User, { tag: 'db' }).name).toBe('Bea');
  });

  test('a subclass inherits them, and its own do not leak up', () => {
    const { User, Admin } = classes();
    defineFields(Admin, { born: '-' });
    expect(convert({ login: 'a', hash: 'x', born: 0 }, Admin)).toMatchObject({ name: 'a', hash: 'h', born: undefined });
    expect(convert({ login: 'a' }, User).name).toBe('none');
  });

  test('refuses a static member', () => {
    refuses('OPTIONS', () => compile("class A { @field('-') static a = 1; }"));
  });
});

test.each([
  ['other', { other: 1 }, { other: 0 }],
  ['->other', { other: 1 }, { other: 0 }],
  [' in -> out , omitnil', { in: 1 }, { out: 0 }],
  ['->must', { must: 1 }, { must: 0 }],
  [{ from: 'in', to: 'out' }, { in: 1 }, { out: 0 }],
  [',omitnil', { x: 1 }, { x: 0 }],
  ['omitnil', { x: 1 }, { x: 0 }],
  ['', { X: 1 }, { x: 0 }],
])('the rule %j names the other side', (rule, source, asPlain) => {
  const Record = classWith({ x: 0 }, { x: rule });
  expect(copy(source, new Record()).x).toBe(1);
  expect(copy(new Record(), {})).toEqual(asPlain);
  expect(copy(Object.assign(new Record(), { x: 2 }), new Record()).x).toBe(2);
});

test.each([
  ['a name says where a field comes from', { name: 'user_name' }, { user_name: 1 }, { name: 0 }, { name: 1 }],
  ['a name adds the field that the target lacks', { name: 'user_name' }, { user_name: 1 }, {}, { name: 1 }],
  [
    "the renamed source wins over the field's own name",
    { name: 'user_name' },
    { name: 2, user_name: 1 },
    { name: 0 },
    { name: 1 },
  ],
  ["a name may stand under the source's key", { user_name: 'name' }, { user_name: 1 }, { name: 0 }, { name: 1 }],
  ["an arrow gives the target's name", { a: '->b' }, { a: 1 }, {}, { b: 1 }],
  ['to wins over a source of that name', { a: { to: 'b' } }, { a: 1, b: 2 }, {}, { b: 1 }],
  ['from names the source', { b: { from: 'a' } }, { a: 1 }, {}, { b: 1 }],
  ["source->target under the source's name", { a: 'a->b' }, { a: 1 }, {}, { b: 1 }],
  ["source->target under the target's name", { b: 'a->b' }, { a: 1 }, {}, { b: 1 }],
  ['a rename reaches the items of a list', { 'l.*.a': '->b' }, { l: [{ a: 1 }] }, {}, { l: [{ b: 1 }] }],
  ['convert is given the path', { a: { convert: (value, { path }) => `${path}${value}` } }, { a: 1 }, {}, { a: 'a1' }],
  [
    'type applies to the result of convert',
    { a: { convert: (value) => value.n, type: Number } },
    { a: { n: '1' } },
    {},
    { a: 1 },
  ],
  ['convert keeps the field by returning undefined', { a: { convert: () => undefined } }, { a: 1 }, { a: 0 }, { a: 0 }],
])('a rule of the call: %s', (_, fields, update, base, expected) => {
  expect(merge(base, update, { fields })).toEqual(expected);
});

test.each([
  'omitemtpy',
  'OmitEmpty',
  'msut',
  'shalow',
  'name,omitemtpy',
  'a->b->c',
  'a->',
  { strategies: 'nope' },
  { type: 'nope' },
  5,
])('%j is refused', (rule) => {
  refuses('OPTIONS', () => field(rule));
  refuses('OPTIONS', () => classWith({}, { a: rule }), ['a']);
});

test.each(['id', 'list', 'most', 'name', 'sid', 'username'])('%s is a name, not a slip', (name) => {
  expect(convert({ [name]: 1 }, classWith({ x: 0 }, { x: name })).x).toBe(1);
});

test('defineFields needs a class', () => {
  refuses('OPTIONS', () => defineFields({}, {}));
});

test("strongest first: the call's fields, the target class, the source class, the call's strategies", () => {
  const Source = classWith({ l: [1, 2] }, { l: 'slicecopyappend' });
  const Target = classWith({ l: [0, 1, 9] }, { l: 'sliceindex' });
  const strategies = 'slicecopy';
  expect(copy({ l: [1, 2] }, { l: [0, 1, 9] }, { strategies }).l).toEqual([1, 2]);
  expect(copy(new Source(), { l: [0, 1, 9] }, { strategies }).l).toEqual([0, 1, 9, 1, 2]);
  expect(copy(new Source(), new Target(), { strategies }).l).toEqual([1, 2, 9]);
  expect(copy(new Source(), new Target(), { strategies, fields: { l: 'slicemerge' } }).l).toEqual([0, 1, 9, 2]);
});

test('two classes meet at a name that both rules give, and one source key can fill two fields', () => {
  const Source = classWith({ login: 1 }, { login: 'user_name' });
  expect(convert(new Source(), classWith({ name: 0 }, { name: 'user_name' })).name).toBe(1);
  expect(convert(new Source(), classWith({ userName: 0 }, {})).userName).toBe(1);
  expect({ ...convert({ id: 1 }, classWith({ id: 0, key: 0 }, { key: 'id' })) }).toEqual({ id: 1, key: 1 });
});

test('a named set stands alone, but for the types and keys of the default set', () => {
  const Row = classWith({ hash: '', at: null }, { hash: '-', at: { type: Date } });
  defineFields(Row, { at: 'created' }, { tag: 'db' });
  const source = { hash: 'h', created: 0 };
  expect([{ ...convert(source, Row) }, { ...convert(source, Row, { tag: 'db' }) }]).toEqual([
    { hash: '', at: null },
    { hash: 'h', at: new Date(0) },
  ]);
});

test('a declared type always converts, makes a missing instance, and declares its field', () => {
  const Address = classWith({ city: '', zip: 0 }, {});
  const User = classWith(
    { home: null, port: 'text' },
    { home: { type: Address }, work: { type: Address }, port: { type: 'uint16' } },
  );
  const user = convert({ home: { zip: '1' }, work: { city: 'a' }, port: '80', extra: '1' }, User, {
    coerce: undefined,
    fields: { extra: { type: Number } },
  });
  const { home } = user;
  copy({ home: { city: 'b' } }, user);
  expect([user.home === home, home instanceof Address, user.work instanceof Address]).toEqual([true, true, true]);
  expect([{ ...home }, user.port, user.extra]).toEqual([{ city: 'b', zip: 1 }, 80, 1]);
});

test('typed items without their key are not taken for one another', () => {
  const Line = classWith({ id: 0, n: 0 }, { n: 'must' });
  const options = { fields: { '': { key: 'id' } } };
  expect(convert([{ n: 1 }, { n: 2 }], [Line], options)).toHaveLength(2);
  refuses('REQUIRED', () => convert([{ id: 1 }], [Line], options), [0, 'n']);
});

test('rules that are declared after a first use take effect', () => {
  const Record = classWith({ a: 0 }, {});
  expect(convert({ a: 1 }, Record).a).toBe(1);
  defineFields(Record, { a: '-' });
  expect(convert({ a: 1 }, Record).a).toBe(0);
});

test.each([
  ['convert may return its input', { a: 1 }, { a: 2 }, { fields: { a: { convert: (value) => value } } }, { a: 2 }],
  ['convert may return null', {}, { a: 1 }, { fields: { a: { convert: () => null } } }, { a: null }],
  ['a name for a key that only the source has renames it', {}, { a: 1 }, { fields: { a: 'b' } }, { b: 1 }],
  ["unknown: 'skip' holds for a renamed key", {}, { a: 1 }, { fields: { a: 'b' }, unknown: 'skip' }, {}],
  ['source->target renames the key that it stands under', {}, { k: 1 }, { fields: { k: 'in->out' } }, { out: 1 }],
])('%s', (_, base, update, options, expected) => {
  expect(merge(base, update, options)).toEqual(expected);
});

describe("a rule's convert", () => {
  class Item {
    price = 0;
  }
  class Sale extends Item {}
  defineFields(Item, { price: { from: 'cents', convert: (cents) => cents / 100 } });

  test.each([
    ['into its own class', (item) => copy(item, new Item())],
    ['into a subclass', (item) => copy(item, new Sale())],
    ['outward', (item) => convert(item, Object)],
    ['under flatten', (item) => copy({ item }, { price: 0 }, { flatten: true })],
  ])('does not run again %s', (_, pass) => {
    expect(pass(convert({ cents: 500 }, Item)).price).toBe(5);
  });
});

test.each([
  ['a class', undefined],
  ['a list of one', [undefined]],
])('a type that is undefined, as %s is in a circular import, is refused', (_, type) => {
  for (const declare of [() => field({ type }), () => defineFields(class {}, { a: { type } })]) {
    expect(refuses('OPTIONS', declare).message).toContain('circular imports');
  }
});
