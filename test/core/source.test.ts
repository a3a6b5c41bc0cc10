// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are source text
import { clone, copy, equal, toPlain } from 'deepsmith';
import { describe, expect, test } from 'vitest';
import { sourceOf } from '../../src/core/source.ts';
import { BUILDS, built } from '../support/builds.ts';

const classWith = (members) => new Function(`return class { ${members} }`)();
const QUOTINGS = {
  'a block comment': (text) => `/* ${text} */`,
  'a line comment': (text) => `// ${text}\n`,
  'a string': (text) => `void '${text}';`,
  'a template': (text) => `void \`${text} \${1} ${text}\`;`,
  'a regular expression': (text) => `void (/${text}/);`,
};
const TEXTS = [
  'cache.get(this)',
  '#secret',
  'new Proxy(this)',
  '__privateGet(this, _x)',
  'this.data.size',
  'this',
  'Proxy',
];

describe.each(Object.entries(QUOTINGS))('%s', (_, quoted) => {
  test.each(TEXTS)('that says %s decides nothing', (text) => {
    const outcomes = (aside) => {
      const Box = classWith(`
        data = { size: 1 }; width = 1;
        get(name) { ${aside} return this[name]; }
        get size() { ${aside} return this.width; }
        set size(size) { ${aside} this.width = size; }
      `);
      const guarded = copy({ width: 2, data: { size: 2 } }, new Box(), { ignore: 'size' });
      return [equal(new Box(), new Box()), toPlain(clone(new Box())), toPlain(guarded)];
    };
    expect(outcomes(quoted(text))).toEqual(outcomes(''));
  });
});

test('code, and the names of keys, are kept', () => {
  const code = "return this.a['first-name'] / 2 + `${this.b} {` + '// no' + this.#c; /* x */";
  expect(sourceOf(classWith(`#c; m() { ${code} }`).prototype.m)).toBe(
    "m() { return this.a['first-name'] / 2 + `${this.b}` + '' + this.#c;   }",
  );
});

test.each(Object.keys(BUILDS))('a private field that only equals reads is seen: %s', (build) => {
  const { Pin } = built(
    build,
    'out.Pin = class { kind = 1; #code; constructor(code) { this.#code = code; } equals(that) { return that.#code === this.#code; } };',
  )();
  expect([1, 2].map((code) => equal(new Pin(1), new Pin(code)))).toEqual([true, false]);
});
