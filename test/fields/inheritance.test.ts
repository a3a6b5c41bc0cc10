import { convert, defineFields, field } from 'deepsmith';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';

const SOURCE = `
  class Base { @field('base_name') name = ''; @field('base_nick') nick = ''; @field('base_age') set age(age) { this.years = age; } }
  class Middle extends Base { name = 'default'; }
  class Leaf extends Middle { @field('leaf_nick') nick = ''; }
  return { Base, Leaf };`;

describe.each([
  ['experimentalDecorators', ts.transpile(SOURCE, { target: ts.ScriptTarget.ES2022, experimentalDecorators: true })],
  ['standard ones from TypeScript', ts.transpile(SOURCE, { target: ts.ScriptTarget.ES2022 })],
  ['standard ones for an older target', ts.transpile(SOURCE, { target: ts.ScriptTarget.ES2020 })],
  ['standard ones from esbuild', transformSync(SOURCE, { target: 'es2022' }).code],
])('with %s', (_, code) => {
  test.each([true, false])(
    "a base's later rules reach its subclass, but not past that one's own; used before: %s",
    (isUsed) => {
      const { Base, Leaf } = new Function('field', code)(field);
      if (isUsed) expect(convert({ base_name: 'a', leaf_nick: 'b' }, Leaf)).toMatchObject({ name: 'a', nick: 'b' });
      defineFields(Base, { name: 'new_name', nick: 'new_nick', age: 'new_age' });
      const body = {
        base_name: 'x',
        new_name: 'a',
        base_nick: 'x',
        new_nick: 'c',
        leaf_nick: 'b',
        base_age: 0,
        new_age: 3,
      };
      expect([convert(body, Leaf), convert(body, Base)]).toMatchObject([
        { name: 'a', nick: 'b', years: 3 },
        { name: 'a', nick: 'c', years: 3 },
      ]);
    },
  );
});
