import { convert, copy, defineFields, mapOf } from 'deepsmith';
import { describe, expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

class Address {
  city = '';
  isVerified = false;
}
class Line {
  id = 0;
  sku = '';
  count = 1;
}
class Form {
  name = 'a';
  age = 1;
  born = new Date(0);
  agreed = false;
  role = 'member';
  tags = [];
  scores = [];
  address = new Address();
  lines = [];
  extra = null;
  stock = null;
  'utm.source' = '';
}
defineFields(Form, { lines: { type: [Line] }, scores: { type: [Number] }, stock: { type: mapOf(Number) }, role: '-' });

const line = (fields) => Object.assign(new Line(), fields);

function formData(query) {
  const data = new FormData();
  for (const [name, value] of new URLSearchParams(query)) data.append(name, value);
  return data;
}

describe.each([
  ['FormData', formData],
  ['URLSearchParams', (query) => new URLSearchParams(query)],
])('%s', (_, form) => {
  const filled = (query, options?) => copy(form(query), new Form(), options);

  test.each([
    ['empty brackets', 'tags[]=a,b&tags[]=c', { tags: ['a,b', 'c'] }],
    ['a repeated name', 'tags=a&tags=b', { tags: ['a', 'b'] }],
    ['brackets', 'address[city]=Oslo', { address: Object.assign(new Address(), { city: 'Oslo' }) }],
    ['dots', 'Address.City=Oslo', { address: Object.assign(new Address(), { city: 'Oslo' }) }],
    [
      'indexes, out of order and with gaps',
      'lines[7][sku]=b&lines[2].sku=a&lines[2][count]=3',
      { lines: [line({ sku: 'a', count: 3 }), line({ sku: 'b' })] },
    ],
    [
      'rows without indexes',
      'lines[][sku]=a&lines[][count]=3&lines[][sku]=b',
      { lines: [line({ sku: 'a', count: 3 }), line({ sku: 'b' })] },
    ],
    ['numbers that are keys', 'stock[2024]=5', { stock: new Map([['2024', 5]]) }],
    ['a field without a type', 'extra[a][]=1&extra[b]=2', { extra: { a: ['1'], b: '2' } }],
    ['a field of that literal name', 'utm.source=mail', { 'utm.source': 'mail' }],
    ['a ticked checkbox', 'agreed=on', { agreed: true }],
    ['a ticked checkbox with a hidden twin', 'agreed=0&agreed=1', { agreed: true }],
    ['names that are no paths, or no fields', 'tags[=a&[x]=1&a..b=1&go=1&go.x=2', {}],
  ])('reads %s', (_, query, expected) => {
    expect({ ...filled(query) }).toStrictEqual({ ...new Form(), ...expected });
    expect({ ...convert(form(query), Form) }).toStrictEqual({ ...new Form(), ...expected });
  });

  test('leaves names whole for a plain target', () => {
    expect(copy(form('a[b]=1'), {})).toEqual({ 'a[b]': '1' });
  });

  test.each([
    ['skip', { age: 1, born: new Date(0), scores: [1] }],
    ['null', { age: null, born: null, scores: [1, null] }],
  ])('has empty inputs read under blank: %s', (blank, expected) => {
    expect(filled('name=&age=&born=+&extra=&scores[]=1&scores[]=', { blank })).toMatchObject({
      name: '',
      extra: '',
      ...expected,
    });
    refuses('REQUIRED', () => filled('age=', { blank, fields: { age: 'must' } }), ['age']);
  });

  test('has them refused by default', () => {
    expect(refuses('CONVERT', () => filled('name=&age=&born=')).issues.map(({ path }) => path)).toEqual([
      ['age'],
      ['born'],
    ]);
  });

  test.each([
    [
      'too many numbered items',
      'DEPTH',
      Array.from({ length: 10_002 }, (_, index) => `lines[${index}][sku]=a`).join('&'),
    ],
    ['a huge depth', 'DEPTH', `extra${'[a]'.repeat(100_000)}=1`],
    ['a value that also has parts', 'AMBIGUOUS', 'address=1&address[city]=a'],
  ])('refuses %s', (_, code, query) => {
    refuses(code, () => filled(query));
  });

  test.each([
    'role[]=admin',
    'ROLE[0]=admin',
    'address[isVerified]=1',
    'address.is_verified=1',
    'ADDRESS[0][IS-VERIFIED]=1',
    'address[][isVerified][]=1',
    'address={"isVerified":true}',
    '__proto__[role]=admin&constructor[prototype][role]=admin',
  ])('gets nothing past ignore or - as %s', (query) => {
    const result = filled(query, { ignore: 'address.isVerified' });
    expect([result, {}.role]).toStrictEqual([new Form(), undefined]);
  });

  test.each(['lines[0][id]=9', 'lines[][ID]=9', 'lines[id]=9', 'lines.0.id=9'])(
    'gets no id into an item as %s',
    (query) => {
      expect(filled(query, { ignore: 'lines.*.id' }).lines).toStrictEqual([new Line()]);
    },
  );
});

test('a number in a name may be of any size', () => {
  class Cart {
    counts = {};
    rows = [];
  }
  const query = 'counts[48213]=2&rows[1734567890124]=c&rows[1734567890123]=b&rows[4294967294]=a&rows[]=d';
  expect({ ...convert(new URLSearchParams(query), Cart) }).toEqual({
    counts: { 48213: '2' },
    rows: ['a', 'b', 'c', 'd'],
  });
});

describe('a form', () => {
  class Post {
    views = 1;
    tags = [];
  }
  const form = (entries) => entries.reduce((data, entry) => data.append(...entry) ?? data, new FormData());

  test('minds clearinvalid', () => {
    for (const body of [form([['views', 'x']]), new URLSearchParams('views=x'), '{"views":"x"}']) {
      expect(copy(body, new Post(), { strategies: 'clearinvalid' }).views).toBe(0);
    }
  });

  test('has no value of a FormData split into a list', () => {
    const tagsOf = (body, options?) => convert(body, Post, options).tags;
    const typed = { fields: { tags: { type: [String] } } };
    expect([
      tagsOf(form([['tags', 'a, b']])),
      tagsOf(form([['tags', '[a']]), typed),
      tagsOf(new URLSearchParams('tags=a,b')),
    ]).toEqual([['a, b'], ['[a'], ['a', 'b']]);
  });
});
