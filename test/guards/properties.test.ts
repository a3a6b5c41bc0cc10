import { inspect } from 'node:util';
import { convert, copy, defineFields, diff, format, merge, report, toPlain } from 'deepsmith';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../support/arbitraries.ts';
import { HIDEOUTS } from '../support/hideouts.ts';

const GUARDS = {
  ignore: () => ({ ignore: ['role', 'posts.*.secret', 'posts.*.id'] }),
  'ignore at any depth': () => ({ ignore: ['**.role', '**.secret', '**.id'] }),
  only: () => ({ only: ['name', 'posts.*.title', 'posts.*.owner.name'] }),
  'the rule - of a call': () => ({ fields: { role: '-', 'posts.*.secret': '-', 'posts.*.id': '-' } }),
  'the rule - of a class': (Account, Post) => {
    defineFields(Account, { role: '-' });
    defineFields(Post, { secret: '-', id: '-' });
    return {};
  },
};

const targets = fc.record({
  hideout: fc.constantFrom(...Object.keys(HIDEOUTS)),
  isWrapped: fc.boolean(),
  guard: fc.constantFrom(...Object.keys(GUARDS)),
  posts: fc.integer({ min: 0, max: 3 }),
  isTyped: fc.boolean(),
  refersBack: fc.boolean(),
  list: fc.constantFrom('slicemerge', 'slicesync'),
  unknown: fc.constantFrom('skip', 'add'),
});

function setUp({ hideout, isWrapped, guard, posts, isTyped, refersBack, list, unknown }) {
  const Account = HIDEOUTS[hideout](isWrapped);
  class Post {
    id = 0;
    title = '';
    secret = '';
  }
  const make = (secret = 'SECRET') => {
    const account = Object.assign(new Account(), { name: 'Ann', role: secret });
    const post = (_, index) => Object.assign(new Post(), { id: index + 1, secret }, refersBack && { owner: account });
    return Object.assign(account, { posts: Array.from({ length: posts }, post) });
  };
  const guards = GUARDS[guard](Account, Post);
  const fields = { ...guards.fields, posts: { key: 'id', strategies: list, ...(isTyped && { type: [Post] }) } };
  return { make, guards, options: { ...guards, fields, unknown } };
}

/** A body with the real keys of a value, which puts something else wherever the secret is kept. */
function hostile(value, isRoot = true) {
  if (typeof value !== 'object') return value === 'SECRET' ? 'hacked' : undefined;
  const entries = value instanceof Map ? [...value] : Reflect.ownKeys(value).map((key) => [key, value[key]]);
  const body = Object.fromEntries(
    entries.filter(([key]) => key !== 'posts' && key !== 'owner').map(([key, part]) => [key, hostile(part, false)]),
  );
  return isRoot ? { ...body, role: 'hacked' } : body;
}

function tally(counts, ...labels) {
  for (const label of labels) if (label) counts[label] = (counts[label] ?? 0) + 1;
}

test('no guarded field reads otherwise afterwards, and every other field is written', () => {
  const counts = {};
  check(
    fc.property(targets, fc.constantFrom('copy', 'merge'), (shape, engine) => {
      const { make, options } = setUp(shape);
      const target = make();
      const owner = shape.refersBack ? hostile(target) : undefined;
      const posts = target.posts
        .map((post) => ({ ...hostile(post, false), id: `${post.id}`, title: 'new', owner }))
        .reverse();
      const body = { ...hostile(target), name: 'Bea', posts };
      const result = engine === 'copy' ? copy(body, target, options) : merge(target, body, options);
      const rows = result.posts.map(({ id, title, secret, owner = result }) => [id, title, secret, owner.role]).sort();
      expect([result.name, result.role]).toEqual(['Bea', 'SECRET']);
      expect(rows).toEqual(make().posts.map(({ id }) => [id, 'new', 'SECRET', 'SECRET']));
      const hasPosts = shape.posts > 0;
      tally(
        counts,
        shape.hideout,
        shape.guard,
        hasPosts && shape.refersBack && 'back reference',
        hasPosts && shape.isTyped && 'typed key',
      );
    }),
    1200,
  );
  expect(Object.values(counts).filter((count) => count >= 50)).toHaveLength(
    Object.keys({ ...HIDEOUTS, ...GUARDS }).length + 2,
  );
});

test('no guarded value is in toPlain, a conversion or a report', () => {
  const counts = {};
  check(
    fc.property(targets, (shape) => {
      const { make, guards } = setUp({ ...shape, refersBack: false });
      const [before, after] = [make(), make('SECRET2')];
      const redact = shape.guard === 'ignore' ? ['role', 'posts.*.secret'] : ['**.role', '**.secret'];
      const results = [
        toPlain(before, guards),
        convert(before, Object, guards),
        report(before, after, { redact }),
        format(diff(before, after), { redact }),
        report([], [before], { redact: redact.map((pattern) => `*.${pattern}`) }),
      ];
      expect(results.map((result) => inspect(result, { depth: 9 })).filter((text) => text.includes('SECRET'))).toEqual(
        [],
      );
      expect([results[0].name, results[2].includes('[redacted]')]).toEqual(['Ann', true]);
      tally(counts, shape.hideout, shape.guard);
    }),
    1200,
  );
  expect(Object.values(counts).filter((count) => count >= 50)).toHaveLength(
    Object.keys({ ...HIDEOUTS, ...GUARDS }).length,
  );
});
