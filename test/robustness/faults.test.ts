import { inspect } from 'node:util';
import * as deepsmith from 'deepsmith';
import { describe, expect, test } from 'vitest';
import { Point } from '../support/kinds.ts';
import { refuses } from '../support/refuses.ts';

const { clone, convert, copy, createClone, createEqual, diff, equal, FALLBACK, merge } = deepsmith;

const fault = new Error('injected');
const show = (value) => inspect(value, { depth: 9, getters: true });

/** Runs `scenario` again and again, with its `tick` throwing on the first call, then on the second, and so on. */
function failAtEachPosition(scenario, afterFailure = () => {}) {
  let position = 0;
  for (let calls = 1; position < calls; position++) {
    calls = 0;
    const run = scenario(() => {
      if (calls++ === position) throw fault;
    });
    try {
      run();
      expect(calls, 'a fault was swallowed').toBeLessThanOrEqual(position);
    } catch (error) {
      expect([error.code, error.cause], error.stack).toEqual(['CALLBACK', fault]);
      afterFailure();
      calls = position + 2;
    }
  }
  expect(position).toBeGreaterThan(1);
}

describe('a getter that throws', () => {
  const withGetters = (tick, n = 1) => {
    const watched = (object = {}) => Object.defineProperty(object, 'bad', { enumerable: true, get: () => tick() ?? n });
    return {
      a: [watched(), watched(new Point(1))],
      map: new Map([['k', watched()]]),
      set: new Set([watched(), {}]),
      ...(n > 1 && { b: watched() }),
    };
  };
  const sample = withGetters(() => {});
  const engines = {
    clone: (a) => clone(a),
    'clone of a known shape': createClone({ sample }),
    equal: (a) => equal(a, sample),
    'equal of a known shape': (a) => createEqual({ sample })(sample, a),
    diff,
    'aligning diff': (a, b) => diff(a, b, { key: 'id' }),
    merge: (a, b) => merge(a, b),
    'merge of trees': (a, b) =>
      merge({ a: a.a, o: a.a[0] }, { a: b.a, o: b.a[0], b: b.b }, { references: 'tree', strategies: 'slicecopy' }),
    convert: (a) => convert(a, Object),
    merge3: (a, b) => deepsmith.merge3(sample, a, b),
    changeset: (a, b) => deepsmith.changeset(a, b),
    track: (a) => deepsmith.track(a).dirty,
    patch: (a) => deepsmith.patch(a, [{ kind: 'added', path: ['a', 0, 'x'], value: a }]),
    toMergePatch: (a, b) => deepsmith.toMergePatch(a, b),
    report: (a, b) => deepsmith.report(a, b),
    format: (a) => deepsmith.format([{ kind: 'added', path: [], value: a }]),
  };

  test.each(Object.entries(engines))('is the cause of a CALLBACK in %s', (_, run) => {
    failAtEachPosition((tick) => () => run(withGetters(tick), withGetters(tick, 2)));
  });

  test('is named by its path', () => {
    const make = () => ({
      a: [
        new Point({
          get bad() {
            throw fault;
          },
        }),
      ],
    });
    for (const run of [
      clone,
      (a) => equal(a, make()),
      (a) => diff(a, make()),
      (a) => merge({}, a),
      (a) => copy(a, { a: [] }),
    ]) {
      refuses('CALLBACK', () => run(make()), ['a', 0, 'x', 'bad']);
    }
  });
});

describe('a copy that fails leaves its target as it was', () => {
  function scene(tick) {
    class Target {
      #secret = 1;
      name = 'a';
      list = [{ id: 1, n: 1 }];
      set = new Set([1]);
      map = new Map([
        ['gone', 1],
        ['k', 1],
      ]);
      plain = { gone: 1, k: 1 };
      custom = {
        at: new Date(1),
        url: new URL('https://a.test'),
        bytes: Uint8Array.of(1),
        map: new Map([[1, [1]]]),
        set: new Set(),
      };
      log = [];
      get secret() {
        return this.#secret;
      }
      set secret(value) {
        this.#secret = value;
        if (value === 2) tick();
      }
      set entry(value) {
        this.log.push(value);
        tick();
      }
      setTitle(title) {
        this.title = title;
        tick();
      }
    }
    const source = {
      name: 'b',
      list: [{ id: 1, n: 2 }, { id: 2 }],
      secret: 2,
      set: [2],
      map: { k: 2, n: 2 },
      custom: {},
      entry: 1,
      title: 't',
      plain: { k: 2, n: 2 },
    };
    const scramble = (_, { at, url, bytes, map, set }) => [
      at.setTime(2),
      Object.assign(url, { hash: 'x' }),
      bytes.fill(2),
      map.get(1).pop(),
      map.clear(),
      set.add(1),
      tick(),
    ];
    const options = {
      call: true,
      strategies: 'mapcopy',
      fields: {
        list: { key: (item) => tick() ?? item.id },
        set: 'slicecopy',
        name: { convert: (value) => tick() ?? value },
      },
      converters: [{ match: ({ value }) => tick() ?? value === 2, convert: (value) => tick() ?? value }],
      copiers: [{ match: ({ path }) => path[0] === 'custom', copy: scramble }],
      trace: tick,
    };
    return { source, target: new Target(), options };
  }

  test.each([false, true])('whichever callback or setter throws, with the set option: %s', (withSet) => {
    let state: () => unknown[];
    failAtEachPosition(
      (tick) => {
        const { source, target, options } = scene(tick);
        const parts = Object.values(target);
        const before = show([target, target.secret]);
        state = () => [
          show([target, target.secret]),
          before,
          Object.values(target).every((part, index) => part === parts[index]),
        ];
        return () => copy(source, target, { ...options, set: withSet ? () => tick() ?? FALLBACK : undefined });
      },
      () => {
        const [now, before, sameParts] = state();
        expect([now, sameParts]).toEqual([before, true]);
      },
    );
  });

  test('and calls no setter when a field cannot be converted', () => {
    let calls = 0;
    const { source, target } = scene(() => void calls++);
    const error = refuses('CONVERT', () => copy({ ...source, map: 5, plain: 5 }, target));
    expect([error.issues.length, calls, target.list, target.secret]).toEqual([2, 0, [{ id: 1, n: 1 }], 1]);
  });

  test('even when a setter refuses its own old value', () => {
    class Strict {
      n = 0;
      _name = '';
      get name() {
        return this._name;
      }
      set name(name) {
        if (!name) throw fault;
        this._name = name;
      }
      set last(_) {
        throw fault;
      }
    }
    const target = new Strict();
    refuses('CALLBACK', () => copy({ n: 1, name: 'a', last: 1 }, target), ['last']);
    expect(target).toEqual(new Strict());
  });

  test('and names every frozen or sealed place', () => {
    const make = () => ({
      open: 1,
      frozen: Object.freeze({ a: 1 }),
      sealed: Object.seal({ a: 1, gone: 1 }),
      list: Object.freeze([1]),
      same: Object.freeze([1]),
    });
    const target = make();
    const source = { open: 2, frozen: { a: 2 }, sealed: { a: 2, b: 2 }, list: [2], same: [1] };
    const error = refuses('READONLY', () => copy(source, target, { strategies: 'mapcopy' }));
    expect(error.issues.map(({ path }) => path.join('.'))).toEqual(['frozen.a', 'sealed.b', 'sealed.gone', 'list']);
    expect(target).toEqual(make());
    expect(merge(target, source).frozen).toEqual({ a: 2 });
    expect(copy({ frozen: { a: 1 }, sealed: { a: 2 } }, target).sealed.a).toBe(2);
  });

  test.each(['set', 'deleteProperty'])('when a proxy turns down a %s', (trap) => {
    const target = {
      n: 1,
      list: new Proxy([1], { [trap]: () => false }),
      guarded: new Proxy({ a: 1, b: 1 }, { [trap]: () => false }),
    };
    refuses('READONLY', () => copy({ n: 2, list: [2], guarded: { a: 2 } }, target, { strategies: 'mapcopy' }));
    expect(target).toEqual({ n: 1, list: [1], guarded: { a: 1, b: 1 } });
  });
});

test('a comparer or cloner that throws is a CALLBACK', () => {
  const make = (n) => ({ a: [n, { n }], set: new Set([{ n }, 0]) });
  for (const run of [equal, diff]) {
    failAtEachPosition(
      (tick) => () =>
        run(make(1), make(1), {
          comparers: [{ match: () => tick() ?? true, equal: (a, b, context) => tick() ?? context.equal(a, b) }],
        }),
    );
  }
  failAtEachPosition(
    (tick) => () =>
      clone(make(1), {
        cloners: [{ match: () => tick() ?? true, clone: (value, context) => tick() ?? context.clone(value) }],
      }),
  );
  expect(
    refuses('CALLBACK', () =>
      clone({
        get a() {
          throw 'text';
        },
      }),
    ).cause,
  ).toBe('text');
});

test('a clone() method that threw is asked again by the next call', () => {
  let calls = 0;
  class Flaky {
    clone() {
      if (!calls++) throw fault;
      return Object.assign(new Flaky(), { byMethod: true });
    }
  }
  const flaky = new Flaky();
  refuses('CALLBACK', () => clone(flaky));
  expect(clone(flaky)).toEqual({ byMethod: true });
});

test('a callback may call the library again', () => {
  const converters = [
    { match: ({ path }) => path[0] === 'a', convert: (value) => merge(clone(value), { same: equal(value, { n: 1 }) }) },
  ];
  expect(copy({ a: { n: 1 }, b: [2] }, { b: [1] }, { converters })).toEqual({ a: { n: 1, same: true }, b: [1, 2] });
  const comparers = [
    { match: (_a, _b, path) => path.length === 1, equal: (a, b) => !diff(a, b, { arrays: 'unordered' }).length },
  ];
  expect(diff({ a: [1, 2], b: [1] }, { a: [2, 1], b: [2] }, { comparers }).map(({ path }) => path)).toEqual([['b']]);
});

test('a source that is, holds or is held by its target is read as it was', () => {
  const itself = { l: [1] };
  expect([structuredClone(copy(itself, itself)), copy(itself, itself, { strategies: 'slicecopyappend' })]).toEqual([
    { l: [1] },
    { l: [1, 1] },
  ]);
  const held = { n: 1 };
  expect(copy({ n: 2, old: held }, held)).toEqual({ n: 2, old: { n: 1 } });
  const holder = { n: 0, child: { child: { n: 2 }, n: 1 } };
  expect(copy(holder.child, holder)).toEqual({ n: 1, child: { child: { n: 2 }, n: 2 } });
  const pair = { a: { n: 1 }, b: { n: 2 } };
  expect(copy({ a: pair.b, b: pair.a }, pair)).toEqual({ a: { n: 2 }, b: { n: 1 } });
});

test('an error of JavaScript itself is not blamed on the caller', () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const { message, cause } = refuses('CALLBACK', () => clone({ a: proxy }), ['a']);
  expect(message).toMatch(/^a: failed with ".*revoked"; see the cause$/);
  expect(cause).toBeInstanceOf(TypeError);
});
