import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_JSON_VALUES } from '../../src/cli/data/limits.ts';
import { readNative, readSpelt } from '../../src/cli/data/numbers.ts';
import { parseJsonValue } from '../../src/cli/formats/json.ts';
import { check } from '../support/arbitraries.ts';

const blank = fc.constantFrom('', '', ' ', '\t', '\n  ', '\r\n');
const padded = (inner) => fc.tuple(blank, inner, blank).map((pieces) => pieces.join(''));
const TEXTS = ['""', '"a"', '":"', '"],{"', '"\\""', '"\\\\"', '"\\u00e9"', '"__proto__"', '"7"', '"//"', '"😀"'];
const WORDS = ['0', '-1', '-0', '0.5', '1.50', '1E+3', '-2e-7', '12345678901234567890', 'true', 'false', 'null'];

const { value: jsonText } = fc.letrec((tie) => ({
  value: padded(fc.oneof({ maxDepth: 4 }, fc.constantFrom(...TEXTS, ...WORDS), tie('list'), tie('object'))),
  list: fc.tuple(blank, fc.array(tie('value'), { maxLength: 4 })).map(([space, items]) => `[${space}${items}]`),
  object: fc
    .uniqueArray(fc.tuple(padded(fc.constantFrom(...TEXTS)), tie('value')), {
      maxLength: 4,
      selector: ([key]) => key.trim(),
    })
    .map((pairs) => `{${pairs.map((pair) => pair.join(':'))}}`),
}));

function read(text, number = readNative, values = 0) {
  const findings = { remarks: [], values };
  return { node: parseJsonValue(text, 5, { number }, findings), values: findings.values };
}

const isFoundLate = (node) => !!Object.getOwnPropertyDescriptor(node, 'entries')?.get;
const spelledOut = (node) => ({
  ...node,
  entries: node.entries?.map((entry) => ({ ...entry, node: spelledOut(entry.node) })),
});

test.each([
  ['native', readNative],
  ['spelt', readSpelt],
])('plain JSON has the values and places that the full parser gives, with %s numbers', (_, number) => {
  let nested = 0;
  check(
    fc.property(jsonText, (text) => {
      const [plain, full] = [text, `${text}// only the full parser takes this`].map((each) => read(each, number));
      expect(isFoundLate(full.node)).toBe(false);
      if (isFoundLate(plain.node) && plain.node.entries.some(({ node }) => node.entries?.length)) nested++;
      expect(spelledOut(plain.node)).toEqual(spelledOut(full.node));
      expect(plain.values).toBe(full.values);
    }),
    400,
  );
  expect(nested).toBeGreaterThan(80);
});

test('a copy of a node has its entries', () => {
  const { node } = read('[1, 2]');
  expect({ ...node }.entries).toBe(node.entries);
});

test('the nodes of a file share one getter, or millions of them would not fit in memory', () => {
  const [first, second] = read('[[], {}]').node.entries.map(({ node }) =>
    Object.getOwnPropertyDescriptor(node, 'entries'),
  );
  expect(first.get).toBeTypeOf('function');
  expect(first.get).toBe(second.get);
});

test('plain JSON is held to the limit of values', () => {
  expect(read('[[], {}, [1]]', readNative, MAX_JSON_VALUES - 5).values).toBe(MAX_JSON_VALUES);
  expect(() => read('[[], {}, [1]]', readNative, MAX_JSON_VALUES - 4)).toThrow('over 5000000 values');
});

test('a text that starts with the character zero is no number', () => {
  expect(read('["\\u00001"]', readSpelt).node.value).toEqual(['\u00001']);
});

test.each([
  ['a number as a key', '{1.0: 2}', 'property name expected'],
  ['a number as a key, beside a text that looks marked', '{1.0: "\\u00001"}', 'property name expected'],
  ['nesting past the limit', `${'['.repeat(301)}${']'.repeat(301)}`, 'nested deeper than 300 levels'],
])('%s is refused, though JSON.parse would take the marked text', (_, text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('a long text has the places that the full parser gives', () => {
  const text = JSON.stringify(Array.from({ length: 1000 }, (_, id) => ({ id, tags: [[], ['a']] })));
  expect(isFoundLate(read(text).node)).toBe(true);
  expect(spelledOut(read(text).node)).toEqual(spelledOut(read(`${text}//`).node));
});
