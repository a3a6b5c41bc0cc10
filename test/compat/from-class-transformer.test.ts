import 'reflect-metadata';
import * as transformer from 'class-transformer';
import { clone, convert, defineFields, equal, field, toPlain } from 'deepsmith';
import fc from 'fast-check';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { check } from '../support/arbitraries.ts';
import { codeIn, partOf, runCell, testEach } from '../support/migrating.ts';
import { refuses } from '../support/refuses.ts';

const { instanceToPlain, plainToInstance } = transformer;
const { text, tables, warnings } = partOf('From class-transformer');
const [calls, fieldRules, classRules] = tables;
const asIs = runCell(/`asIs` is (`.*`)/.exec(text)[1], {});

class Cat {
  kind = 'cat';
  lives = 9;
}
class Dog {
  kind = 'dog';
}
const discriminator = {
  property: 'kind',
  subTypes: [
    { name: 'cat', value: Cat },
    { name: 'dog', value: Dog },
  ],
};

/** Compiles a class `User` as class-transformer's users do. */
function compiled(members, onClass = '') {
  const options = { target: ts.ScriptTarget.ES2022, experimentalDecorators: true, emitDecoratorMetadata: true };
  const code = ts.transpile(`${onClass} class User { ${members} }; return User;`, options);
  const scope = { ...transformer, field, Cat, Dog, discriminator };
  return new Function(...Object.keys(scope), code)(...Object.values(scope));
}

/** A value with each instance as its class's name and its keys, so that two classes `User` compare. */
function named(value) {
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  if (Array.isArray(value)) return value.map(named);
  return [value.constructor.name, Object.fromEntries(Object.entries(value).map(([key, part]) => [key, named(part)]))];
}

const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
const words = fc.constantFrom('', ' Ann ', 'b');
const numbers = fc.constantFrom(0, 24, '24', '1.5', null);
const bodies = some({
  name: fc.oneof(words, fc.constantFrom(7, null)),
  age: numbers,
  password: words,
  Age: numbers,
  role: words,
  tags: fc.array(words, { maxLength: 3 }),
  born: fc.constantFrom('2001-02-03T04:05:06.000Z', new Date(5), null),
});
/** Any decorator makes TypeScript emit a field's type. */
const TYPED = "@Reflect.metadata('typed', true)";
const members = (decorator) => `
  ${decorator} name: string = 'guest';
  ${decorator} age: number = 1;
  password: string = 'hash';
  tags: string[] = ['new'];
  ${TYPED} born: Date = new Date(0);`;

/** Compares two results on generated inputs, which must give many different ones. */
function expectAlike(inputs, theirs, ours, variety = 2) {
  const results = new Set();
  check(
    fc.property(inputs, (input) => {
      const expected = named(theirs(structuredClone(input)));
      expect(named(ours(structuredClone(input)))).toEqual(expected);
      results.add(JSON.stringify(expected));
    }),
    200,
  );
  expect(results.size).toBeGreaterThanOrEqual(variety);
}

test.each(calls)('%s is %s', (theirs, ours) => {
  const run = (cell, User) => (row) => {
    const user = Object.assign(new User(), { age: 2 }, ours.includes('toPlain') && row);
    return runCell(cell, { ...transformer, asIs, User, row, rows: [row, {}], user });
  };
  const Theirs = compiled(members(theirs.includes('exposed') ? '@Expose()' : TYPED));
  expectAlike(bodies, run(theirs, Theirs), run(ours, compiled(members(''))), 20);
});

test.each(classRules)('%s is %s', (theirs, ours) => {
  const [Theirs, User] = [compiled(members('@Expose()'), codeIn(theirs)), compiled(members(''))];
  runCell(ours, { User });
  const options = { exposeDefaultValues: true };
  const withPlain = (user, plain) => [user, plain(user)];
  expectAlike(
    bodies,
    (row) => withPlain(plainToInstance(Theirs, row, options), instanceToPlain),
    (row) => withPlain(convert(row, User, asIs), toPlain),
    20,
  );
});

test.each(fieldRules)('%s is %s', (theirs, ours) => {
  const pets = fc.constantFrom({ kind: 'cat', lives: 3 }, { kind: 'dog' }, { kind: 'cat', toy: 'ball' });
  const isNested = theirs.includes('@Type');
  const values = isNested ? (theirs.includes('list') ? fc.array(pets, { maxLength: 3 }) : pets) : words;
  const [Theirs, Ours] = [theirs, ours].map((cell) =>
    compiled(`${codeIn(cell)} value = ${isNested ? null : "' kept '"};`),
  );
  const key = /name: '(\w+)'/.exec(theirs)?.[1] ?? 'value';
  const tag = /tag: '(\w+)'` for (\S+)/.exec(ours) ?? [];
  const tagFor = (call, isInGroup) => ((tag[2] === 'the' ? isInGroup : tag[2] === `\`${call}\``) ? tag[1] : undefined);
  expectAlike(
    fc.tuple(values, fc.boolean()),
    ([value, isInGroup]) => {
      const options = isInGroup && theirs.includes('groups') ? { groups: ['admin'] } : {};
      const user = plainToInstance(Theirs, { [key]: value }, options);
      return [user, instanceToPlain(user, options)];
    },
    ([value, isInGroup]) => {
      const user = convert({ [key]: value }, Ours, { ...asIs, tag: tagFor('convert', isInGroup) });
      return [user, toPlain(user, { tag: tagFor('toPlain', isInGroup) })];
    },
    /^`@Exclude\((\{ toClass.*)?\)`/.test(theirs) ? 1 : 3,
  );
});

describe('what is unsafe to assume', () => {
  testEach(warnings, {
    '`convert` fills every field that has no guard': () => {
      const User = compiled("@Expose() @field('') name = ''; password = 'hash';");
      const body = { name: 'Ann', password: 'mine' };
      const users = [
        plainToInstance(User, body, { excludeExtraneousValues: true }),
        convert(body, User),
        convert(body, User, { only: 'name' }),
      ];
      expect(users.map(({ password }) => password)).toEqual(['hash', 'mine', 'hash']);
    },
    'A tag hides nothing by itself': () => {
      const User = compiled("@Expose({ groups: ['admin'] }) @field('', { tag: 'admin' }) role = 'member';");
      const body = { role: 'admin' };
      expect([plainToInstance(User, body).role, convert(body, User).role]).toEqual(['member', 'admin']);
      refuses('OPTIONS', () => convert(body, User, { tag: ['admin', 'owner'] }));
    },
    'A named set replaces the default rules': () => {
      const User = compiled(
        "@field('-') hash = 'x'; @field('user_name') name = ''; @field('-', { tag: 'out' }) pin = 1;",
      );
      expect(toPlain(new User(), { tag: 'out' })).toEqual({ hash: 'x', name: '' });
    },
    '`-` also holds in `clone`': () => {
      expect(Object.keys(clone(new (compiled("@field('-') hash = 'x';"))()))).toEqual([]);
      const User = compiled("name = ''; hash = Math.random();");
      defineFields(User, { name: '' }, { only: true });
      expect(equal(new User(), new User())).toBe(true);
    },
    '`toPlain` keeps Maps and Sets': () => {
      const user = new (compiled("scores = new Map([['go', 1]]); tags = new Set(['a']);"))();
      expect(JSON.stringify(toPlain(user))).toBe('{"scores":{},"tags":{}}');
      expect(instanceToPlain(user)).toEqual({ scores: { go: 1 }, tags: ['a'] });
      expect(JSON.parse(convert(toPlain(user), String))).toEqual(instanceToPlain(user));
    },
    '`toPlain` shows accessors': () => {
      const User = compiled("first = 'a'; get full() { return 'A'; } set full(_) {} get size() { return 1; }");
      expect([instanceToPlain(new User()), toPlain(new User())]).toEqual([{ first: 'a' }, { first: 'a', full: 'A' }]);
    },
    'A renamed field also takes its own name': () => {
      const User = compiled("@Expose({ name: 'user_name' }) @field('user_name') name = 'guest';");
      const body = { name: 'Ann' };
      expect([plainToInstance(User, body).name, convert(body, User).name]).toEqual([undefined, 'Ann']);
    },
    'A field that the data lacks keeps its default': () => {
      const User = compiled("@Expose() name = 'guest';");
      const users = [
        plainToInstance(User, {}),
        plainToInstance(User, {}, { exposeDefaultValues: true }),
        convert({}, User),
      ];
      expect(users.map(({ name }) => name)).toEqual([undefined, 'guest', 'guest']);
    },
    'By default, names match loosely, data is converted, and unknown keys are skipped': () => {
      const User = compiled("firstName = ''; age = 0;");
      const body = { first_name: 'Ann', age: '24' };
      expect({ ...plainToInstance(User, body) }).toEqual({ firstName: '', ...body });
      expect({ ...convert({ ...body, role: 'admin' }, User) }).toEqual({ firstName: 'Ann', age: 24 });
    },
    'Conversion reads text or refuses it': () => {
      const User = compiled('@Expose() on: boolean = true; @Expose() age: number = 0;');
      const user = plainToInstance(User, { on: 'false', age: 'x' }, { enableImplicitConversion: true });
      expect([user.on, user.age, convert({ on: 'false' }, User).on]).toEqual([true, Number.NaN, false]);
      refuses('CONVERT', () => convert({ age: 'x' }, User));
    },
    'A nested class needs a `type`': () => {
      const User = compiled('pet;');
      Reflect.defineMetadata('design:type', Cat, User.prototype, 'pet');
      const users = [
        plainToInstance(User, { pet: {} }, { enableImplicitConversion: true }),
        convert({ pet: {} }, User),
      ];
      expect(users.map(({ pet }) => pet instanceof Cat)).toEqual([true, false]);
    },
    '`null` skips `convert` and `encode`': () => {
      const User = compiled(
        "@Transform(() => 'seen') @field({ convert: () => 'seen', encode: () => 'seen' }) name = '';",
      );
      const user = convert({ name: null }, User);
      expect([plainToInstance(User, { name: null }).name, user.name, toPlain(user).name]).toEqual(['seen', null, null]);
    },
  });
});
