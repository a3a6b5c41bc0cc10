import { inspect } from 'node:util';
import { clone, convert, copy, defineFields, merge, setOf } from 'deepsmith';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { check } from '../support/arbitraries.ts';
import { element } from '../support/kinds.ts';
import { outcome, refuses } from '../support/refuses.ts';
import { chain } from '../support/shapes.ts';

class Part {
  n = 0;
  any = null;
}
class Row {
  n = 0;
  s = '';
  any = null;
  list = [];
  full = [1];
  bag = {};
  part = new Part();
  typed = new Part();
  next = null;
  rows = [];
  words = null;
  secret = 's';
  kept = 1;
  at = new Date(0);
  onSave = Math.max;
  set via(value) {
    this.s = `${typeof value}`;
  }
}
defineFields(Row, {
  typed: { type: Part },
  next: { type: Row },
  rows: { type: [Row] },
  words: { type: [String] },
  extra: { type: setOf(Number) },
  checked: { type: z.number() },
  secret: '-',
  s: 'text',
  kept: 'omitzero',
});

const names = [...Object.keys(new Row()), 'N', 'text', 'extra', 'checked', 'via', 'unknown', '__proto__', '$$typeof'];
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(0, 1, '1', 'x', null, undefined, true, new Date(1), Math.min, element(1), new Map([['n', 1]])),
    fc.sparseArray(tie('value'), { maxLength: 3 }),
    fc.array(fc.tuple(fc.constantFrom(...names), tie('value')), { maxLength: 4 }).map(Object.fromEntries),
  ),
}));

/** The result with the shortcuts, once a `trace`, which rules them out, is known to give the same. */
function bothWays(source, type, options = {}) {
  const [quick, general] = [options, { ...options, trace() {} }].map((each) =>
    outcome(() => convert(source, type, each)),
  );
  expect(inspect(quick, { depth: 9 })).toBe(inspect(general, { depth: 9 }));
  return quick;
}

test('the shortcuts never change a result of convert', () => {
  check(
    fc.property(
      fc.array(value, { maxLength: 2 }),
      fc.constantFrom('preserve', 'tree'),
      (rows, references) => void bothWays(rows, [Row], { references }),
    ),
    3000,
  );
});

test('nor one of copy or merge', () => {
  const optionSets = [
    {},
    { strategies: 'omitempty' },
    { ignore: ['n', '**.list.0'], coerce: true },
    { strict: true, unknown: 'skip' },
    { unknown: 'error', strategies: 'omitzero,slicecopy' },
  ];
  const engines = [
    (source, base, options) => copy(source, clone(base), options),
    (source, base, options) => merge(base, source, options),
    (source, _, options) => copy(source, new Row(), options),
  ];
  const show = (action) => inspect(outcome(action), { depth: 9 });
  check(
    fc.property(
      value,
      value,
      fc.constantFrom(...optionSets),
      fc.constantFrom(...engines),
      (source, base, options, run) => {
        const [quick, long] = [
          { ...options, maxDepth: 50 },
          { ...options, copiers: [{ match: () => false, copy() {} }] },
        ];
        expect(show(() => run({ ...source }, { ...base }, quick))).toBe(
          show(() => run({ ...source }, { ...base }, long)),
        );
      },
    ),
    3000,
  );
});

test('nor where rows are shared, cyclic or deep', () => {
  const row = { rows: [], part: {} };
  Object.assign(row, { next: row, any: { back: row } });
  row.part.any = [row, row.part];
  row.rows.push(row);
  const [first, second] = bothWays([row, row], [Row]).value;
  expect([first === second, first.any.back === first, first.part.any[1] === first.part]).toEqual([true, true, true]);
  expect(bothWays(row, Row, { references: 'tree' }).code).toBe('CYCLE');
  expect(bothWays(chain(100), Row).value.next.next).toBeInstanceOf(Row);
});

test('nor for classes that are open, frozen, demanding or of varying shape', () => {
  let made = 0;
  class Varying {
    constructor() {
      this[made++ % 2 ? 'b' : 'a'] = 0;
    }
  }
  class Frozen {
    a = 0;
    constructor() {
      Object.freeze(this);
    }
  }
  class Demanding extends Part {}
  defineFields(Demanding, { n: 'must' });
  for (const Class of [class {}, Varying, Frozen, Demanding])
    bothWays(
      [
        { a: 1, b: 2 },
        { a: 1, b: 2 },
      ],
      [Class],
    );
  class Throwing {
    constructor() {
      throw new Error('needs arguments');
    }
  }
  refuses('CALLBACK', () => convert([{}], [Throwing]), [0]);
});
