import { convert } from 'deepsmith';
import { expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

class Version {
  major = 1;
  toString() {
    return `v${this.major}`;
  }
}
class Vault {
  #n = 1;
  read() {
    return this.#n;
  }
}

test.each([
  ["a class's own toString", new Version(), 'v1'],
  ["an Error's message", new RangeError('disk full'), 'disk full'],
  ['the message of a nested Error', [new Error('disk full')], '[\n  "disk full"\n]'],
  ['the entries of Headers', new Headers({ a: '1' }), '{\n  "a": "1"\n}'],
  ['an instance that is empty', new (class {})(), '{}'],
])('String takes %s', (_, value, text) => {
  expect(convert(value, String)).toBe(text);
});

test('a stringify option comes before toString', () => {
  expect(convert(new Version(), String, { stringify: JSON.stringify })).toBe('{"major":1}');
});

test.each([
  ['private state', new Vault()],
  ['a Promise', Promise.resolve(1)],
  ['a nested WeakMap', { cache: new WeakMap() }],
])('%s would read {}, and is refused', (_, value) => {
  refuses('CONVERT', () => convert(value, String));
});

test.each([
  ['a Uint8Array', Uint8Array.of(0, 255, 7), new Uint8Array(1)],
  ['an empty Uint8Array', new Uint8Array(), new Uint8Array(1)],
  ['a Buffer', Buffer.from([0, 255]), Buffer.alloc(1)],
  ['an ArrayBuffer', Uint8Array.of(0, 255).buffer, new ArrayBuffer(1)],
])('%s in a field survives being text', (_, bytes, initial) => {
  class Upload {
    bytes = initial;
  }
  const upload = Object.assign(new Upload(), { bytes });
  expect(convert(convert(upload, String), Upload)).toStrictEqual(upload);
});

test('so does a byte-order mark', () => {
  const bytes = Uint8Array.of(0xef, 0xbb, 0xbf, 0x61);
  expect(convert(convert(bytes, String), Uint8Array)).toEqual(bytes);
});
