import { type } from 'arktype';
import { convert, copy, createCopy, createMerge, field, merge, mergeAll, REMOVE } from 'deepsmith';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { refuses } from '../support/refuses.ts';

const order = () => ({
  id: 1,
  owner: 7,
  status: 'draft',
  note: 'hi',
  at: null,
  tags: ['a', 'b'],
  meta: { city: 'Oslo', zip: '1', token: 'SECRET' },
  lines: [
    { id: 1, qty: 1, cost: 5 },
    { id: 2, qty: 1, cost: 6 },
  ],
});
const [first, second] = order().lines;
const fields = { lines: { key: 'id' } };
const upper = (text) => text.toUpperCase();

const Line = z.object({ id: z.number().optional(), qty: z.number().default(1) });
const Editable = z.object({
  status: z.enum(['draft', 'paid']),
  note: z.string().toUpperCase().nullable(),
  at: z.coerce.date().nullable(),
  tags: z.array(z.string()),
  meta: z.object({ city: z.string(), zip: z.string(), gift: z.boolean().default(false) }).nullable(),
  lines: z.array(Line),
});

const SCHEMAS = {
  Zod: Editable,
  Valibot: v.object({
    status: v.picklist(['draft', 'paid']),
    note: v.nullable(v.pipe(v.string(), v.toUpperCase())),
    at: v.nullable(v.union([v.date(), v.pipe(v.string(), v.toDate())])),
    tags: v.array(v.string()),
    meta: v.nullable(v.object({ city: v.string(), zip: v.string(), gift: v.optional(v.boolean(), false) })),
    lines: v.array(v.object({ id: v.optional(v.number()), qty: v.optional(v.number(), 1) })),
  }),
  ArkType: type({
    status: "'draft' | 'paid'",
    note: type('string').pipe(upper).or('null'),
    at: 'string.date.parse | Date | null',
    tags: 'string[]',
    meta: type({ city: 'string', zip: 'string', gift: 'boolean = false' }).or('null'),
    lines: type({ 'id?': 'number', qty: 'number = 1' }).array(),
  }).onDeepUndeclaredKey('delete'),
};

describe.each(Object.entries(SCHEMAS))('with %s', (_, schema) => {
  const edit = (body, more = {}, record = order()) => merge(record, body, { schema, fields, ...more });

  test.each([
    ['nothing', {}, {}],
    ['undefined, which names nothing', { note: undefined, owner: undefined }, {}],
    ['a conversion', { at: '2026-01-01' }, { at: new Date('2026-01-01') }],
    ['the value that it had, converted', { note: 'hi' }, { note: 'HI' }],
    ['null', { note: null, meta: null }, { note: null, meta: null }],
    ['a list, replaced', { tags: ['b'] }, { tags: ['b'] }],
    ['a part of an object, without its defaults', { meta: { zip: '2' } }, { meta: { ...order().meta, zip: '2' } }],
    ['keyed items', { lines: [{}, { id: 2, qty: 3 }] }, { lines: [{ qty: 1 }, { ...second, qty: 3 }] }],
    ['their order', { lines: [{ id: 2 }, { id: 9 }, { id: 1 }] }, { lines: [second, { id: 9, qty: 1 }, first] }],
  ])('a body gives %s', (_, body, changed) => {
    const record = order();
    expect(edit(body, {}, record)).toStrictEqual({ ...order(), ...changed });
    expect(record).toStrictEqual(order());
  });

  test('a new object has its defaults', () => {
    const { meta } = edit({ meta: { city: 'Rome', zip: '3' } }, {}, { ...order(), meta: null });
    expect(meta).toStrictEqual({ city: 'Rome', zip: '3', gift: false });
  });

  test('every bad field is listed, and the stored record is blamed for its own', () => {
    const body = { status: 'odd', lines: [{ id: 2, qty: '3' }, { id: 1 }] };
    const stored = { ...order(), tags: [1], lines: [{ id: 1, qty: 'x' }, second] };
    const { issues } = refuses('CONVERT', () => edit(body, {}, stored));
    expect(
      Object.fromEntries(issues.map(({ path, message }) => [path.join('.'), /stored record/.test(message)])),
    ).toEqual({
      status: false,
      'lines.0.qty': false,
      'lines.1.qty': true,
      'tags.0': true,
    });
  });

  test.each([
    ['at the root', { owner: 8 }, ['owner'], {}],
    ['with the value that it has', { owner: 7 }, ['owner'], {}],
    ['as null', { owner: null }, ['owner'], {}],
    ['that the record lacks', { admin: { is: true } }, ['admin'], {}],
    ['in an object', { meta: { token: 'x' } }, ['meta', 'token'], {}],
    ['in an item', { lines: [{ id: 2, cost: 0 }] }, ['lines', 0, 'cost'], { lines: [second] }],
    ['in a new item', { lines: [{ id: 2 }, { cost: 0 }] }, ['lines', 1, 'cost'], { lines: [second, { qty: 1 }] }],
  ])('a key that the schema drops is refused or left out: %s', (_, body, path, changed) => {
    refuses('UNKNOWN_FIELD', () => edit(body), path);
    expect(edit(body, { unknown: 'skip' })).toStrictEqual({ ...order(), ...changed });
  });

  test('a guard holds, in silence', () => {
    const body = {
      note: 'yo',
      owner: 8,
      lines: [
        { id: 1, cost: 0, qty: 2 },
        { id: 9, cost: 0 },
      ],
    };
    const lines = [{ ...first, qty: 2 }, { qty: 1 }];
    expect(edit(body, { ignore: ['note', 'owner', 'lines.id', 'lines.cost'] })).toStrictEqual({ ...order(), lines });
    expect(edit(body, { only: 'note' })).toStrictEqual({ ...order(), note: 'YO' });
  });
});

const edit = (body, more = {}) => merge(order(), body, { schema: Editable, fields, ...more });

describe('bad input', () => {
  test.each([[null], [undefined], ['{"note":"a"}'], [5], [[]], [new Date(0)]])('the body %j is no object', (body) => {
    expect(refuses('CONVERT', () => edit(body), []).message).toMatch(/an object as the body/);
  });

  test('a record that was not found', () => {
    refuses('CONVERT', () => merge(undefined, {}, { schema: z.object({}) }), []);
  });

  test.each([
    ['of the record', [{ id: 1 }, { id: 2 }, { id: 1 }]],
    ['that is new', [{ id: 9 }, {}, { id: 9 }]],
    ['in another spelling', [{ id: 1 }, {}, { id: '1' }]],
  ])('two items with a key %s', (_, lines) => {
    refuses('AMBIGUOUS', () => edit({ lines }), ['lines', 2]);
  });

  test('two items with one key, in a list that is new', () => {
    const body = { lines: [{ id: 1 }, { id: 1 }] };
    refuses('AMBIGUOUS', () => merge({ lines: null }, body, { schema: z.any(), fields }), ['lines', 1]);
  });

  test.each([[''], ['x'], [{}], [{ qty: 2 }], [0]])('%j is not made into a list, guarded or not', (lines) => {
    refuses('CONVERT', () => edit({ lines }), ['lines']);
    refuses('CONVERT', () => edit({ lines }, { ignore: 'lines.*.cost' }), ['lines']);
  });

  test('__proto__ is a key like any other', () => {
    refuses('UNKNOWN_FIELD', () => edit(JSON.parse('{"meta":{"__proto__":{"admin":true}}}')), ['meta', '__proto__']);
    refuses('UNKNOWN_FIELD', () => edit({ constructor: { prototype: { admin: true } } }), ['constructor']);
    expect({}.admin).toBe(undefined);
  });

  test('a Date that equals the stored one is still named', () => {
    refuses('UNKNOWN_FIELD', () => merge({ at: new Date(0) }, { at: new Date(0) }, { schema: z.object({}) }), ['at']);
  });

  test('an error lists a thousand unknown keys at most', () => {
    const body = Object.fromEntries(Array.from({ length: 1500 }, (_, index) => [`key${index}`, 1]));
    expect(refuses('UNKNOWN_FIELD', () => edit(body)).issues).toHaveLength(1000);
  });

  test.each([
    ['strict beside it', () => edit({}, { strict: true })],
    ['what is no schema', () => edit({}, { schema: Object })],
    ['a misspelt word for unknown', () => edit({}, { unknown: 'skp' })],
    ['a misspelt option', () => edit({}, { ingore: 'id' })],
    ['copy', () => copy({}, {}, { schema: Editable })],
    ['createCopy', () => createCopy({ schema: Editable })],
    ['mergeAll', () => mergeAll([{}, {}], { schema: Editable })],
    ['convert', () => convert({}, Object, { schema: Editable })],
  ])('OPTIONS for %s', (_, call) => {
    refuses('OPTIONS', call);
  });

  test.each([
    ['CONVERT', 'is asynchronous', z.object({}).refine(async () => true)],
    ['CONVERT', 'gives no record', z.object({}).transform(() => 1)],
    [
      'CALLBACK',
      'throws',
      v.pipe(
        v.any(),
        v.transform((row) => row.missing.part),
      ),
    ],
  ])('%s for a schema that %s', (code, _, schema) => {
    refuses(code, () => edit({}, { schema }), []);
  });
});

describe('what a schema does to its input', () => {
  const withLines = (lines) => ({ schema: z.object({ lines }) });
  const byQuantity = (lines) => lines.sort((a, b) => a.qty - b.qty);

  test('sorted items keep their own hidden fields', () => {
    const body = { lines: [{ id: 1, qty: 9 }, { qty: 5 }, { id: 2 }] };
    const { lines } = edit(body, withLines(z.array(Line).transform(byQuantity)));
    expect(lines).toStrictEqual([second, { qty: 5 }, { ...first, qty: 9 }]);
  });

  test('a sorted union of text loses no item, and one that is converted keeps its old items', () => {
    const unite = (tags) => edit({ tags: ['A'] }, { schema: z.object({ tags }), strategies: 'slicemerge' }).tags;
    expect(unite(z.array(z.string()).transform((tags) => tags.sort()))).toEqual(['A', 'a', 'b']);
    expect(unite(z.array(z.string().transform((tag) => `${tag}!`)))).toEqual(['a', 'b', 'A!']);
  });

  test('it may drop new items, but not those of the record', () => {
    const options = withLines(z.array(Line).transform((lines) => lines.filter(({ qty }) => qty)));
    expect(edit({ lines: [{ qty: 0 }, { qty: 2 }] }, options).lines).toEqual([{ qty: 2 }]);
    refuses('AMBIGUOUS', () => edit({ lines: [{ id: 1, qty: 0 }, { id: 2 }] }, options), ['lines']);
  });

  test('one that changes it in place spoils nothing', () => {
    const strip = (row) => {
      delete row.owner;
      row.meta.city = 'Rome';
      return row;
    };
    expect(edit({ note: 'yo' }, { schema: z.any().transform(strip) })).toStrictEqual({ ...order(), note: 'yo' });
  });

  test('an object that it reads out of text is guarded, and the default of a guarded field stays', () => {
    const prefs = z.string().transform((text) => JSON.parse(text));
    const schema = z.object({ lines: z.array(z.object({ prefs, cost: z.number().default(0) }).readonly()) });
    const body = { lines: [{ cost: 1, prefs: '{"admin":true,"dark":true}' }] };
    const { lines } = edit(body, { schema, ignore: ['lines.cost', 'lines.prefs.admin'] });
    expect(lines).toStrictEqual([{ prefs: { dark: true }, cost: 0 }]);
  });

  test("ArkType's objects and loose ones drop no key, so they let any be written", () => {
    for (const schema of [type({ note: 'string' }), z.looseObject({})])
      expect(edit({ owner: 8 }, { schema }).owner).toBe(8);
  });
});

describe("the copier's options", () => {
  test.each([
    ['a rule that renames', { remark: 'yo' }, { fields: { note: 'remark' } }, { note: 'YO' }],
    ['loose names', { NOTE: 'yo' }, { names: 'loose' }, { note: 'YO' }],
    ['omitempty, which names nothing', { note: '', owner: 0 }, { strategies: 'omitempty' }, {}],
    ['flatten', { zip: '2' }, { flatten: true }, { meta: { ...order().meta, zip: '2' } }],
    ['coerce', { meta: { zip: 2 } }, { coerce: true }, { meta: { ...order().meta, zip: '2' } }],
    [
      'a union',
      { lines: [{}, { id: 2, qty: 2 }] },
      { strategies: 'slicemerge' },
      { lines: [first, { ...second, qty: 2 }, { qty: 1 }] },
    ],
    [
      'sliceindex',
      { lines: [{ qty: 2 }] },
      { fields: { lines: 'sliceindex' } },
      { lines: [{ ...first, qty: 2 }, second] },
    ],
    ['a list without a key', { lines: [{ id: 1 }] }, { fields: {} }, { lines: [{ id: 1, qty: 1 }] }],
    [
      'shallow above a guard',
      { meta: { city: 'Rome', zip: '3' } },
      { fields: { meta: 'shallow' }, ignore: 'meta.token' },
      { meta: { city: 'Rome', zip: '3', gift: false, token: 'SECRET' } },
    ],
    ['schema: undefined, which is not given', { tags: ['c'] }, { schema: undefined }, { tags: ['a', 'b', 'c'] }],
  ])('%s', (_, body, options, changed) => {
    expect(edit(body, options)).toStrictEqual({ ...order(), ...changed });
  });

  test.each([
    ['a rule that renames', { boss: 8 }, { fields: { owner: 'boss' } }, ['owner']],
    ['flatten', { token: 'x' }, { flatten: true }, ['meta', 'token']],
    ["unknown: 'add'", { admin: true }, { unknown: 'add' }, ['admin']],
  ])('%s is no way round the schema', (_, body, options, path) => {
    refuses('UNKNOWN_FIELD', () => edit(body, options), path);
  });

  test('keys hold at every level', () => {
    const record = { boxes: [{ id: 1, lines: order().lines }] };
    const schema = z.object({ boxes: z.array(z.object({ id: z.number(), lines: z.array(Line) })) });
    const keys = { boxes: { key: 'id' }, 'boxes.*.lines': { key: (line) => line.id } };
    const body = {
      boxes: [
        { id: 2, lines: [{}] },
        { id: 1, lines: [{ id: 2, qty: 4 }] },
      ],
    };
    expect(merge(record, body, { schema, fields: keys }).boxes).toStrictEqual([
      { id: 2, lines: [{ qty: 1 }] },
      { id: 1, lines: [{ ...second, qty: 4 }] },
    ]);
  });

  test('REMOVE takes a key out, or gives it its default', () => {
    const schema = z.object({ note: z.string().optional(), status: z.string().default('new') });
    const { note, ...rest } = order();
    expect(edit({ note: REMOVE, status: REMOVE }, { schema })).toStrictEqual({ ...rest, status: 'new' });
  });

  test('createMerge gives the same result on every call', () => {
    const editing = createMerge({ schema: Editable, fields, unknown: 'skip' });
    for (let call = 0; call < 40; call++) {
      const edited = editing(order(), { owner: call, lines: [{ id: 2, qty: call }] });
      expect(edited).toStrictEqual({ ...order(), lines: [{ ...second, qty: call }] });
    }
  });
});

describe('other values than JSON has', () => {
  class Money {
    constructor(public cents: number) {}
  }

  test('an instance is one thing', () => {
    const [record, price] = [{ price: new Money(1), fee: new Money(2) }, new Money(3)];
    const schema = z.object({ price: z.instanceof(Money) });
    const edited = merge(record, { price }, { schema });
    expect([edited.price === price, edited.fee === record.fee]).toEqual([true, true]);
    refuses('CONVERT', () => merge(record, { price: { cents: 0 } }, { schema }), ['price']);
  });

  test('Maps are entered, and Sets replaced', () => {
    const record = {
      stock: new Map([
        ['a', 'x'],
        ['b', 'y'],
      ]),
      sizes: new Set(['s']),
    };
    const schema = z.object({
      stock: z.map(z.string(), z.string().toUpperCase()),
      sizes: z.set(z.string().toUpperCase()),
    });
    expect(merge(record, { stock: { b: 'z' }, sizes: new Set(['m']) }, { schema })).toStrictEqual({
      stock: new Map([
        ['a', 'x'],
        ['b', 'Z'],
      ]),
      sizes: new Set(['M']),
    });
  });

  test('a form is a body', () => {
    const schema = z.object({ owner: z.coerce.number() });
    expect(edit(new URLSearchParams('owner=8'), { schema })).toStrictEqual({ ...order(), owner: 8 });
  });

  test('a record keeps its class and its rules, and no setter sees a key that is left out', () => {
    class User {
      name = 'ann';
      role = 'member';
      _password = 'hash(a)';
      get password() {
        return this._password;
      }
      set password(text) {
        this._password = `hash(${text})`;
      }
    }
    field('-')(User.prototype, 'role');
    const schema = z.object({ name: z.string().toUpperCase(), role: z.string(), bio: z.string().optional() });
    const body = { name: 'bob', bio: 'Hi', role: 'admin', password: 'b' };
    const edited = merge(new User(), body, { schema, unknown: 'skip' });
    expect(edited).toStrictEqual(Object.assign(new User(), { name: 'BOB', bio: 'Hi' }));
  });

  test('a cycle is refused, unless references are preserved', () => {
    const loop = { name: 'a' };
    loop.self = loop;
    refuses('CYCLE', () => merge({}, { loop }, { schema: z.any() }));
    const edited = merge({}, { loop }, { schema: z.any(), references: 'preserve' });
    expect(edited.loop.self.self.name).toBe('a');
  });
});
