import { EventEmitter } from 'node:events';
import { Agent } from 'node:http';
import * as deepsmith from 'deepsmith';
import { describe, expect, test } from 'vitest';
import { inEngine } from '../support/effects.ts';
import { KINDS, Point } from '../support/kinds.ts';
import { refuses } from '../support/refuses.ts';
import { times } from '../support/shapes.ts';

const { assertEqual, changeset, clone, convert, copy, diff, equal, format, merge, merge3, mergeAll, report, track } =
  deepsmith;
const whole = { instances: 'whole' };
const client = { key: 'SECRET' };

class Handle {
  constructor(...parts) {
    Object.assign(this, { client, parts });
  }
  toString() {
    return this.parts.join('/');
  }
}
class Private {
  #n;
  constructor(n) {
    this.#n = n;
  }
  get n() {
    return this.#n;
  }
}
class Stored {
  constructor(n) {
    this._data = { n };
  }
  get n() {
    return this._data.n;
  }
  set n(n) {
    this._data.n = n;
  }
}

const INSTANCES = {
  'a record': (n) => new Point(n),
  'a handle': (n) => new Handle('users', n),
  'private state': (n) => new Private(n),
  'a model': (n) => new Stored(n),
  'an EventEmitter': (n) => new EventEmitter().setMaxListeners(n),
  'an http.Agent': (n) => Object.assign(new Agent().removeAllListeners(), { maxSockets: n }),
};

describe.each(Object.entries(INSTANCES))('%s', (_, make) => {
  const [a, b] = [make(1), make(2)];

  test.each(
    Object.entries({
      clone: () => clone({ v: [b] }, whole).v[0],
      'clone, in a Map': () => clone(new Map([[1, b]]), whole).get(1),
      'clone, below an instance': () => clone(new Point(b), whole).x,
      createClone: () => deepsmith.createClone({ ...whole, sample: { v: {} } })({ v: b }).v,
      'a merge that keeps it': () => merge({ v: b }, { other: 1 }, whole).v,
      'a merge that takes it': () => merge({}, { v: { w: b } }, whole).v.w,
      'a merge over another': () => merge({ v: a }, { v: b }, whole).v,
      'a merge over a record': () => merge({ v: { x: 1, n: 1 } }, { v: b }, whole).v,
      'a merge under a pattern': () => merge({}, { v: { w: b } }, { ...whole, ignore: '**.none' }).v.w,
      'a union': () => merge({ v: [a] }, { v: [b] }, whole).v[1],
      mergeAll: () => mergeAll([{ v: a }, { v: b }, {}], whole).v,
      'a copy over another': () => copy({ x: b }, new Point(a), whole).x,
      'a copy over text': () => copy({ x: b }, new Point('text'), whole).x,
      'a copy in the general engine': () => copy({ x: b }, new Point(a), inEngine(whole)).x,
      'a copy to its declared class': () =>
        copy({ v: b }, { v: a }, { ...whole, fields: { v: { type: b.constructor } } }).v,
      flatten: () => copy({ inner: { v: b } }, { v: a }, { ...whole, flatten: true }).v,
      convert: () => convert({ x: b }, Point, whole).x,
      changeset: () => changeset({ v: a }, { v: b }, whole).v,
      'changeset, further down': () => changeset({ v: [a] }, { v: [b] }, whole).v[0],
      merge3: () => merge3({ v: a }, { v: a }, { v: b }, whole).value.v,
    }),
  )('is shared by %s', (_, call) => {
    expect(call() === b).toBe(true);
  });

  test('takes no object, and is not taken apart', () => {
    for (const options of [whole, inEngine(whole)]) {
      for (const v of [{ x: 3, n: 3 }, new Map([['n', 3]])]) {
        refuses('CONVERT', () => copy({ v }, { v: a }, options), ['v']);
        refuses('CONVERT', () => merge({ v: a }, { v }, options), ['v']);
      }
      refuses('CONVERT', () => convert([b], [Object], options), [0]);
      refuses('CONVERT', () => convert([b], [class Other {}], options), [0]);
      refuses('CONVERT', () => copy({ x: [b] }, new Point({ n: 1 }), options), ['x']);
    }
    expect([equal(a, make(1)), merge({ v: a }, { v: null }, whole)]).toEqual([true, { v: null }]);
  });

  test('differs by one change', () => {
    expect([equal([a], [make(1)], whole), equal([a], [b], whole)]).toEqual([true, false]);
    for (const options of [whole, { ...whole, arrays: 'align' }, { ...whole, ignore: '**.none' }])
      expect(diff([a], [b], options).every(({ path }) => path.length === 1)).toBe(true);
    expect(merge3({ v: a }, { v: b }, { v: make(3) }, whole).conflicts.map(({ path }) => path)).toEqual([['v']]);
  });

  test('is shared by a snapshot, and comes back from it', () => {
    const record = { v: a, list: [a] };
    const tracker = track(record, whole);
    expect(tracker.dirty).toBe(false);
    Object.assign(record, { v: b, list: [] });
    expect([tracker.changeset().v === b, tracker.changes()[0].oldValue === a]).toEqual([true, true]);
    tracker.rollback();
    expect([record.v === a, record.list[0] === a]).toEqual([true, true]);
  });
});

test.each(
  Object.entries({ ...KINDS.walked, ...KINDS.values, ...KINDS.shared }).filter(([name]) => name !== 'instance'),
)('%s is as it is without the option', (_, make) => {
  const outcomes = (options) => {
    const [before, after] = [{ v: make(1) }, { v: make(2) }];
    const results = [clone(after, options).v, merge(before, after, options).v, changeset(before, after, options).v];
    return [
      results.map((result) => [result === after.v, equal(result, make(2), options)]),
      diff(before, after, options).map(({ path }) => path),
      report(before, after, { ...options, color: false }),
    ];
  };
  expect(outcomes(whole)).toEqual(outcomes({}));
});

test('the root is entered, also where it is reached again', () => {
  const root = new Point(1);
  root.self = root;
  const twin = clone(root, whole);
  expect([twin === root, twin.self === twin]).toEqual([false, true]);
  expect([copy({ x: 2 }, new Point(1), whole).x, merge(new Point(1), new Point(2), whole).x]).toEqual([2, 2]);
  expect(diff(new Point(1), new Point(2), whole).map(({ path }) => path)).toEqual([['x']]);
  refuses('OPTIONS', () => clone({}, { instances: 'all' }));
});

describe.each(['equals', 'isEqual', 'eq', 'isSame'])('the method %s', (name) => {
  class Ref {
    constructor(id, cache) {
      Object.assign(this, { id, cache });
    }
    [name](other) {
      return this.id[0] === other.id[0];
    }
  }
  const refs = (cache) => times(20, (id) => new Ref([id], cache));

  test('compares a whole instance below the root', () => {
    expect([equal(refs('a'), refs('b'), whole), equal(refs('a'), refs('b'))]).toEqual([true, false]);
    expect(equal(new Set(refs('a')), new Set(refs('b').reverse()), whole)).toBe(true);
    expect(merge(refs('a'), refs('b'), whole)).toHaveLength(20);
    expect(equal(new Ref([1], 'a'), new Ref([1], 'b'), whole)).toBe(false);
  });
});

test('an eq that gives no boolean is no verdict', () => {
  class Query extends Point {
    eq(value) {
      return new Query(value);
    }
  }
  expect([2, 1].map((x) => equal([new Query(1)], [new Query(x)], whole))).toEqual([false, true]);
});

test('a report prints its class and its own words, and never its keys', () => {
  class Silent extends Point {}
  class Listed extends Handle {
    toJSON() {
      return { path: `${this}`, token: 'HIDDEN' };
    }
  }
  const options = { ...whole, color: false, redact: '**.token' };
  const [before, after] = ['ann', 'bob'].map((name) => ({
    handle: new Handle('u', name),
    listed: new Listed('u', name),
    silent: new Silent(`SECRET ${name}`),
    members: new Set([new Silent(`SECRET ${name}`)]),
  }));
  const failure = () => {
    try {
      assertEqual(after, before, options);
    } catch (error) {
      return error.message;
    }
  };
  for (const text of [report(before, after, options), format(diff(before, after, whole), options), failure()]) {
    expect(text).toMatch(/Handle\("u\/bob"\).*Listed \{ path: "u\/bob", token: \[redacted\] \}.*Silent/s);
    expect(text).not.toMatch(/SECRET|HIDDEN/);
  }
});

test('text is made of its own words, or refused', () => {
  const toText = (v) => convert({ v }, deepsmith.recordOf(String), whole).v;
  expect([toText(new Handle('u', 'a')), JSON.parse(toText([new Handle('u', 'a')]))]).toEqual(['u/a', ['u/a']]);
  refuses('CONVERT', () => toText(new Point('SECRET')), ['v']);
});

test('it does not replace a record with a guarded field', () => {
  refuses('CONVERT', () => merge({ v: { x: 1 } }, { v: new Point(2) }, { ...whole, ignore: 'v.x' }), ['v']);
  expect(merge({ v: { x: 1 } }, { v: new Point(2) }, { ...whole, only: 'v.y' })).toEqual({ v: { x: 1 } });
});

test('a refusal that the option would settle names it', () => {
  const naming = (call) => refuses('PRIVATE_STATE', call).message.includes("instances: 'whole'");
  expect([naming(() => clone([new Private(1)])), naming(() => clone(new Private(1)))]).toEqual([true, false]);
});
