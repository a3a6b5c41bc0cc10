import { inspect } from 'node:util';
import { convert, copy, createConvert, defineFields, merge, setOf } from 'deepsmith';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { convertInLane, copyInLane, startLane } from '../../src/copy/lane/lane.ts';
import { tableCacheOf } from '../../src/copy/lane/places.ts';
import { resolveSettings } from '../../src/copy/options/settings.ts';
import { check } from '../support/arbitraries.ts';
import { effectOf, inEngine, portrait } from '../support/effects.ts';
import { watchGeneratedCode } from '../support/generated.ts';
import { bodyFor, CLASSES, counter, editBody, editTarget, TARGETS } from '../support/mappings.ts';
import { outcome, refuses } from '../support/refuses.ts';
import { chain, times } from '../support/shapes.ts';

afterEach(() => vi.unstubAllGlobals());

const OPTIONS = {
  none: {},
  omitempty: { strategies: 'omitempty' },
  'omitnil, appending': { strategies: 'omitnil,slicecopyappend' },
  slicecopy: { strategies: 'slicecopy', symbols: false },
  sliceindex: { strategies: 'omitzero,sliceindex' },
  keyed: { fields: { entries: { key: 'qty' }, work: { key: 'id' } } },
  ignore: { ignore: ['age', '**.role', 'lines.*.note', 'entries.*.note', 'home.city'], coerce: true },
  'ignore by index': { ignore: ['tags.1', 'lines.1'] },
  only: { only: ['user_name', 'city', 'bio', 'home.zip', 'lines.*.qty', 'prefs.size', 'tags'] },
  strict: { strict: true, unknown: 'skip' },
  'strict, with ignore': { strict: true, ignore: 'role' },
  'adding, as given': { unknown: 'add', coerce: false, names: 'exact' },
  blank: { blank: 'skip', references: 'tree', coerce: true },
  rules: { fields: { bio: 'must', 'work.city': 'must', age: { type: 'int' }, zip: 'CITY' }, maxDepth: 3 },
};

const edits = (...weights) =>
  fc.oneof(
    ...weights.map((weight, length) => ({
      weight,
      arbitrary: fc.array(fc.array(fc.noBias(fc.nat(9999)), { minLength: 5, maxLength: 5 }), {
        minLength: length,
        maxLength: length,
      }),
    })),
  );
const oneOf = (names) => fc.noBias(fc.constantFrom(...names));
const optionNames = oneOf(['none', 'none', ...Object.keys(OPTIONS)]);

/** Counts the cases by a label, and gives the share of one among all. */
function tally() {
  const counts = {};
  const add = (...labels) => {
    for (const name of ['all', ...labels]) counts[name] = (counts[name] ?? 0) + 1;
  };
  return { add, share: (name) => (counts[name] ?? 0) / counts.all };
}

/** The lane alone, which keeps its tables from case to case as that of a call does. */
const SETTINGS = Object.fromEntries(Object.entries(OPTIONS).map(([name, options]) => [name, resolveSettings(options)]));

test('copy and merge give what the general engine gives', () => {
  const { add, share } = tally();
  const targetNames = oneOf(['User', 'User', 'a loaded User', ...Object.keys(TARGETS)]);
  check(
    fc.property(targetNames, optionNames, edits(14, 6, 1), edits(5, 1), (name, optionName, bodyEdits, targetEdits) => {
      const inputs = () => {
        counter.made = 0;
        const target = TARGETS[name]();
        const body = bodyFor(target);
        for (const numbers of bodyEdits) editBody(body, numbers);
        for (const numbers of targetEdits) editTarget(target, numbers);
        return [body, target];
      };
      const options = OPTIONS[optionName];
      for (const call of [copy, (body, base, given) => merge(base, body, given)]) {
        const [quick, general] = [options, inEngine(options)].map((given) =>
          effectOf((body, target) => call(body, target, given), inputs()),
        );
        expect(quick).toBe(general);
      }
      const [body, target] = inputs();
      const before = portrait(target, new Map());
      const isServed = outcome(() => copyInLane(startLane(SETTINGS[optionName].lane), body, target)).value;
      const isChanged = portrait(target, new Map()) !== before;
      expect(isChanged && !isServed, 'a call that is handed over has changed nothing').toBe(false);
      add(...(isChanged ? ['served', optionName] : []), isServed || 'handed over');
    }),
    6500,
  );
  expect(share('served')).toBeGreaterThan(0.5);
  expect(share('handed over')).toBeGreaterThan(0.2);
  expect(Object.keys(OPTIONS).filter((name) => share(name) < 0.01)).toEqual([]);
});

test('convert and createConvert give what the general engine gives', () => {
  const { add, share } = tally();
  const watched = watchGeneratedCode();
  const converters = new Map();
  const classNames = oneOf(['User', 'User', 'User', ...Object.keys(CLASSES)]);
  check(
    fc.property(classNames, fc.boolean(), optionNames, edits(7, 6, 1), (name, isList, optionName, bodyEdits) => {
      const [Class, options] = [CLASSES[name], OPTIONS[optionName]];
      const type = isList ? [Class] : Class;
      const inputs = (allEdits = bodyEdits) => {
        counter.made = 0;
        const body = isList ? [bodyFor(new Class()), bodyFor(new Class())] : bodyFor(new Class());
        for (const numbers of allEdits) editBody(body, numbers);
        return [body];
      };
      const key = `${name} ${isList} ${optionName}`;
      if (!converters.has(key)) {
        converters.set(key, createConvert(type, options));
        for (let call = 0; call < 20; call++) effectOf(converters.get(key), inputs([]));
      }
      const general = effectOf((body) => convert(body, type, inEngine(options)), inputs());
      expect(effectOf((body) => convert(body, type, options), inputs())).toBe(general);
      const { records } = watched;
      expect(effectOf(converters.get(key), inputs())).toBe(general);
      const isServed = outcome(() => convertInLane(startLane(SETTINGS[optionName].lane), inputs()[0], type)).value;
      add(isServed ? 'served' : 'handed over', watched.records > records && 'generated');
    }),
    6500,
  );
  expect(share('served')).toBeGreaterThan(0.5);
  expect(share('generated')).toBeGreaterThan(0.5);
  expect(share('handed over')).toBeGreaterThan(0.2);
});

test('whether the lane serves a call does not depend on the surprises before it', () => {
  const { lane } = resolveSettings({});
  const isServed = (body) => copyInLane(startLane(lane), body, new Part());
  expect(times(20, () => isServed({ any: new Map() }))).not.toContain(true);
  expect(isServed({ n: 1 })).toBe(true);
});

test('the lane keeps few of the keys that it meets, and no long one', () => {
  const { lane } = resolveSettings({ ignore: 'role' });
  const long = 'k'.repeat(101);
  const dictionary = Object.fromEntries(times(1050, (index) => [`k${index}`, 1]));
  expect(copyInLane(startLane(lane), { ...dictionary, [long]: 1 }, {})).toBe(true);
  const { keyPlaces } = tableCacheOf(lane, lane.entrances.get(Object.prototype));
  expect([keyPlaces.size > 0, keyPlaces.size <= 200, keyPlaces.has(long)]).toEqual([true, true, false]);
  const isServed = (source, fields) => copyInLane(startLane(lane), source, Object.assign(new Part(), fields));
  expect([isServed({ n: 1 }), isServed(dictionary), isServed({ n: 1 }, dictionary)]).toEqual([true, false, false]);
});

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

/** The result with the lane, once a `trace`, which rules it out, is known to give the same. */
function bothWays(source, type, options = {}) {
  const [quick, general] = [options, { ...options, trace() {} }].map((each) =>
    outcome(() => convert(source, type, each)),
  );
  expect(inspect(quick, { depth: 9 })).toBe(inspect(general, { depth: 9 }));
  return quick;
}

test('the lane changes no result where rows are shared, cyclic or deep', () => {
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
