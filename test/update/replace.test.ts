import {
  clone,
  convert,
  copy,
  createConvert,
  createMerge,
  merge,
  mergeAll,
  presets,
  REMOVE,
  replace,
  update,
} from 'deepsmith';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { refuses } from '../support/refuses.ts';

class Box {
  n = 0;
  inner = { n: 0 };
}

describe('in update', () => {
  test.each([
    ['an object is emptied', { a: 1 }, {}],
    ['a union gets another variant', { kind: 'card', last4: '1' }, { kind: 'cash' }],
    ['a Map is emptied', new Map([['a', 1]]), new Map()],
    ['an instance gives way', new Box(), { n: 1 }],
    ['an equal list is still put in', [1], [1]],
    ['undefined is a value', 1, undefined],
    ['nothing inside is looked at', {}, { a: REMOVE, b: undefined }],
  ])('%s', (_, old, value) => {
    const state = { part: old, kept: {} };
    const next = update(state, { part: replace(value) });
    expect([next.part === value, next.kept === state.kept, state.part === old]).toEqual([true, true, true]);
    expect(update(new Map([[1, old]]), new Map([[1, replace(value)]])).get(1)).toBe(value);
    expect(update({}, { fresh: { part: replace(value) } })).toStrictEqual({ fresh: { part: value } });
    expect(update(old, replace(value))).toBe(value);
  });

  test('the value that is there already is no change', () => {
    const state = { part: {} };
    expect(update(state, { part: replace(state.part) })).toBe(state);
  });

  test('a clone of a change is the same change', () => {
    expect(update({ part: { a: 1 } }, clone({ part: replace({}) }))).toEqual({ part: {} });
  });

  test('a later change goes into a copy of it', () => {
    const value = Object.freeze({ a: 1 });
    expect(update({ part: { b: 1 } }, { part: replace(value) }, { part: { c: 1 } })).toEqual({ part: { a: 1, c: 1 } });
  });
});

describe('the copier refuses it', () => {
  const OPTIONS = {
    'no options': undefined,
    'a tree without symbols': { references: 'tree', symbols: false },
    'the preset replace': presets.replace,
    coerce: { coerce: true },
    'whole instances': { instances: 'whole' },
    'a guard': { ignore: '**.role' },
    'a schema': { schema: z.any() },
  };

  describe.each(Object.entries(OPTIONS))('under %s', (_, options) => {
    test.each([
      ['over an object', { a: { n: 1 } }, { a: replace({}) }, ['a']],
      ['over text', { a: '' }, { a: replace('b') }, ['a']],
      ['over a list', { a: [1] }, { a: replace([]) }, ['a']],
      ['in a new object', {}, { a: { b: replace({}) } }, ['a', 'b']],
      ['in a list', { a: [] }, { a: [replace({})] }, ['a', 0]],
      ['in a Map', {}, { a: new Map([['b', replace({})]]) }, ['a', 'b']],
      ['as the source', { a: 1 }, replace({}), []],
    ])('%s', (_, target, source, path) => {
      refuses('CONVERT', () => merge(target, source, options), path);
      refuses('CONVERT', () => createMerge(options)(target, source), path);
      if (!options?.schema) refuses('CONVERT', () => copy(source, target, options), path);
    });
  });

  test.each([
    ['into an instance', () => copy({ inner: replace({}) }, new Box())],
    ['under shallow', () => merge({}, { a: replace({}) }, { strategies: 'shallow' })],
    ['inside what becomes text', () => merge({ a: '' }, { a: { b: replace(1) } }, { coerce: true })],
    ['in convert', () => convert({ inner: replace({}) }, Box)],
    ['in createConvert', () => createConvert(Box)({ inner: replace({}) })],
    ['in the first of several values', () => mergeAll([{ a: replace({}) }, {}])],
  ])('%s', (_, call) => {
    for (let nth = 0; nth < 40; nth++) expect(refuses('CONVERT', call).message).toContain('only update takes');
  });
});
