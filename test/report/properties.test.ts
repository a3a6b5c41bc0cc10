import { diff, equal, format, report } from 'deepsmith';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../support/arbitraries.ts';
import { chain } from '../support/shapes.ts';

class Row {}

class Session {
  #token;
  constructor(token) {
    this.#token = token;
  }
  get token() {
    return this.#token;
  }
}

const long = (end) => `${'k'.repeat(130)}${end}`;
const secret = fc
  .constantFrom('SECRET1', 'SECRET2')
  .chain((text) => fc.constantFrom(text, long(text), `line\n${text}`, { [text]: 1 }, [text], new Set([text])));

const { value } = fc.letrec((tie) => ({
  record: fc.record({ id: fc.nat(2), part: tie('value'), token: secret }, { requiredKeys: [] }),
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(1, '1', 'a\nb', null, undefined, long(1), long(2)),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.array(tie('value'), { maxLength: 2 }).map((items) => new Set(items)),
    fc.array(fc.tuple(tie('value'), tie('value')), { maxLength: 2 }).map((entries) => new Map(entries)),
    tie('record'),
    tie('record').map((fields) => Object.assign(new Row(), fields)),
    tie('record').map((fields) => Object.assign(new Error('e'), fields)),
    secret.map((token) => new Session(token)),
  ),
}));

const nearlyEqual = fc
  .tuple(value, fc.boolean())
  .map(([part, hidden]) => [1, 2].map((end) => (hidden ? { part, token: `SECRET${end}` } : { part, text: long(end) })));

/** Two values in the same surroundings, and the options to compare them under. */
const cases = fc
  .tuple(
    fc.oneof(fc.tuple(value, value), nearlyEqual),
    fc.constantFrom(
      (part) => part,
      (part) => new Set([part]),
      (part) => new Map([[part, 1]]),
      (part) => chain(13, undefined, part),
    ),
    fc.constantFrom({}, { key: 'id' }, { arrays: 'unordered' }, { arrays: 'index' }, { prototypes: false }),
  )
  .map(([[before, after], wrap, options]) => [wrap(before), wrap(after), options]);

test('nothing that redact matches is ever printed', () => {
  const hiding = { color: false, redact: '**.token' };
  check(
    fc.property(cases, ([before, after, options]) => {
      expect(report(before, after, { ...options, ...hiding })).not.toContain('SECRET');
      expect(report(before, after, { ...options, ...hiding, style: 'html' })).not.toContain('SECRET');
      expect(format(diff(before, after, options), hiding)).not.toContain('SECRET');
    }),
  );
});

test('the two sides of a report read alike only when the values are equal', () => {
  check(
    fc.property(cases, ([before, after, options]) => {
      const lines = report(before, after, { ...options, color: false }).split('\n');
      const without = (marks) => lines.filter((line) => !marks.includes(line[0])).map((line) => line.slice(1));
      expect(without('+~').join('\n') === without('-').join('\n')).toBe(equal(before, after, options));
    }),
  );
});
