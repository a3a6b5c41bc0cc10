// A call gives one result whatever came before it: in the lane, in generated code and in the general engine.
import { convert, copy, createConvert, defineFields, merge } from 'deepsmith';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../support/arbitraries.ts';
import { effectOf, inEngine } from '../support/effects.ts';
import { counter } from '../support/mappings.ts';
import { times } from '../support/shapes.ts';

const REPEATS = 40;
const defaults = () => ({ prefs: { theme: 'light', deep: { size: 1 } }, none: Object.freeze([]) });

/** Classes that no call has met yet. */
function newClasses() {
  const shared = defaults();
  class Member {
    serial = ++counter.made;
    id = 0;
    admin = false;
    prefs = shared.prefs;
    tags = shared.none;
  }
  class Team {
    members = [];
    lead = null;
    deputy = null;
    #size = 0;
    get size() {
      return this.#size;
    }
    set size(size) {
      if (size < 0) throw new Error('negative');
      this.#size = size;
    }
    clone() {
      return Object.assign(new Team(), this);
    }
  }
  defineFields(Team, { members: { type: [Member], key: 'id' }, lead: { type: Member }, deputy: { type: Member } });
  return { shared, Team };
}

const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
const oneOf = (...values) => fc.noBias(fc.constantFrom(...values));
const members = fc
  .tuple(
    oneOf(1, 1, 2, 3, '2', '02'),
    some({
      admin: fc.boolean(),
      prefs: some({ theme: oneOf('dark'), deep: some({ size: fc.nat(3) }) }),
      tags: oneOf(['a'], []),
    }),
  )
  .map(([id, more]) => ({ id, ...more }));
const calls = fc.record({
  body: fc
    .tuple(
      fc.array(members, { maxLength: 3 }),
      some({ lead: members, deputy: members }),
      oneOf({}, {}, {}, { size: 1 }, { size: -1 }),
    )
    .map(([list, singles, size]) => ({ members: list, ...singles, ...size })),
  options: oneOf({}, {}, { ignore: 'lead.admin' }, { strict: true }),
  name: oneOf('copy', 'merge', 'convert', 'createConvert'),
});

/** Makes calls on one set of classes. Each gives all that it has left behind, as text. */
function caller({ Team }, amend = (options) => options) {
  const converters = new Map();
  const functions = {
    copy: (body, options) => copy(body, new Team(), options),
    merge: (body, options) => merge(new Team(), body, options),
    convert: (body, options) => convert(body, Team, options),
    createConvert(body, options) {
      const key = JSON.stringify(options);
      if (!converters.has(key)) converters.set(key, createConvert(Team, options));
      return converters.get(key)(body);
    },
  };
  return ({ name, body, options }) =>
    effectOf((given) => functions[name](given, amend(options)), [JSON.parse(JSON.stringify(body))]);
}

test('each call gives the same forty times, in any order', () => {
  const counts = { 'a repeated key': 0, 'two fields of one class': 0, 'a shared default': 0, 'a failing setter': 0 };
  check(
    fc.property(fc.array(calls, { minLength: 3, maxLength: 3 }), (batch) => {
      const expected = batch.map(caller(newClasses(), inEngine));
      const orders = [
        [0, 1, 2].flatMap((index) => times(REPEATS, () => index)),
        [2, 1, 0].flatMap((index) => times(REPEATS, () => index)),
        times(REPEATS * 3, (turn) => turn % 3),
      ];
      for (const order of orders) {
        const classes = newClasses();
        const call = caller(classes);
        expect(order.map((index) => call(batch[index]))).toEqual(order.map((index) => expected[index]));
        expect(classes.shared).toEqual(defaults());
      }
      for (const { body } of batch) {
        counts['a repeated key'] += new Set(body.members.map(({ id }) => Number(id))).size < body.members.length;
        counts['two fields of one class'] += !!(body.lead && body.deputy);
        counts['a shared default'] += body.members.some(({ prefs, tags }) => prefs || tags);
        counts['a failing setter'] += body.size < 0;
      }
    }),
    100,
  );
  expect(Object.keys(counts).filter((label) => counts[label] < 25)).toEqual([]);
});
