import { createSecretKey, generateKeyPairSync } from 'node:crypto';
import { PassThrough } from 'node:stream';
import vm from 'node:vm';
import { reactive } from '@vue/reactivity';
import { Decimal128, Long, ObjectId, UUID } from 'bson';
import dayjs from 'dayjs';
import timezone from 'dayjs/plugin/timezone.js';
import utc from 'dayjs/plugin/utc.js';
import Decimal from 'decimal.js';
import { Window } from 'happy-dom';
import { createDraft, enableMapSet } from 'immer';
import * as Immutable from 'immutable';
import { DateTime, Duration } from 'luxon';
import { observable } from 'mobx';
import moment from 'moment';
import { Temporal } from 'temporal-polyfill';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';

enableMapSet();
dayjs.extend(utc);
dayjs.extend(timezone);

export class Point {
  constructor(x) {
    this.x = x;
  }
}
export class Stack extends Array {}
export class Registry extends Map {}
export class Tags extends Set {}
class HttpError extends Error {
  constructor(reply) {
    super(reply.text);
    this.status = reply.status;
  }
}

class Instant {
  #n;
  constructor(n) {
    this.#n = n;
  }
  get [Symbol.toStringTag]() {
    return 'Temporal.Instant';
  }
  toString() {
    return `${this.#n}`;
  }
}

export const element = (n) => ({
  $$typeof: Symbol.for('react.transitional.element'),
  type: 'b',
  key: null,
  props: { n },
  _owner: { fiber: Math.random() },
});

const Pair = Immutable.Record({ n: 0, m: 0 });
const window = new Window();

const foreign = (code) => (n) => vm.runInNewContext(code, { n });

/** Every row of the kinds table. `make(1)` twice gives equal values, and `make(2)` a different one. */
export const KINDS = {
  walked: {
    literal: (n) => ({ n }),
    'null prototype': (n) => Object.assign(Object.create(null), { n }),
    'object of another realm': foreign('({ n })'),
    'reactive object': (n) => reactive({ n }),
    instance: (n) => new Point(n),
    Array: (n) => [n],
    'Array of another realm': foreign('[n]'),
    'Array subclass': (n) => Object.assign(Stack.of(n), { label: 'x' }),
    'reactive Array': (n) => reactive([n]),
    Map: (n) => new Map([['n', n]]),
    'Map of another realm': foreign('new Map([["n", n]])'),
    'Map subclass': (n) => Object.assign(new Registry([['n', n]]), { label: 'x' }),
    'reactive Map': (n) => reactive(new Map([['n', n]])),
    'MobX object': (n) => observable({ n }),
    'MobX Array': (n) => observable([n]),
    'MobX Map': (n) => observable.map({ n }),
    'MobX Set': (n) => observable.set([n]),
    'Immer Map': (n) => createDraft(new Map([['n', n]])),
    'Immer Set': (n) => createDraft(new Set([n])),
    Set: (n) => new Set([n]),
    'Set subclass': (n) => Object.assign(new Tags([n]), { label: 'x' }),
    'reactive Set': (n) => reactive(new Set([n])),
  },
  values: {
    Date: (n) => new Date(n),
    'Date of another realm': foreign('new Date(n)'),
    RegExp: (n) => new RegExp('a', n === 1 ? 'g' : 'i'),
    URL: (n) => new URL(`https://a.test/${n}`),
    URLSearchParams: (n) => new URLSearchParams({ n }),
    Headers: (n) => new Headers({ n }),
    'Error message': (n) => new TypeError(`${n}`),
    'Error cause': (n) => new Error('x', { cause: { n } }),
    'Error errors': (n) => new AggregateError([new Error(`${n}`)], 'x'),
    'Error own keys': (n) => new HttpError({ text: 'x', status: n }),
    DOMException: (n) => new DOMException('stopped', n === 1 ? 'AbortError' : 'TimeoutError'),
    'Error suppressed': (n) => Object.defineProperty(new Error('x'), 'suppressed', { value: new Error(`${n}`) }),
    'decimal.js': (n) => new Decimal(`${n}.5`),
    'bson ObjectId': (n) => new ObjectId(`${n}`.repeat(24)),
    'bson UUID': (n) => new UUID(`${n}`.repeat(32)),
    'bson Long': (n) => Long.fromNumber(n),
    'bson Decimal128': (n) => Decimal128.fromString(`${n}.5`),
    'luxon DateTime': (n) => DateTime.fromMillis(n, { zone: 'Europe/Oslo' }),
    'luxon Duration': (n) => Duration.fromObject({ hours: n }),
    dayjs: (n) => dayjs(n),
    'dayjs in a zone': (n) => dayjs(n).tz('Asia/Tokyo'),
    moment: (n) => moment(n),
    'boxed number': (n) => Object(n),
    'boxed string': (n) => Object(`${n}`),
    'boxed bigint': (n) => Object(BigInt(n)),
    ArrayBuffer: (n) => Uint8Array.of(n).buffer,
    DataView: (n) => new DataView(Uint8Array.of(0, n, 0).buffer, 1, 1),
    Uint8Array: (n) => Uint8Array.of(n),
    Float64Array: (n) => Float64Array.of(Number.NaN, n),
    BigInt64Array: (n) => BigInt64Array.of(BigInt(n)),
    Buffer: (n) => Buffer.from([n]),
  },
  shared: {
    'Temporal.PlainDate': (n) => new Temporal.PlainDate(2024, 1, n),
    'Temporal.Duration': (n) => Temporal.Duration.from({ hours: n }),
    'Temporal of a minimal polyfill': (n) => new Instant(n),
    'Immutable List': (n) => Immutable.List([0, n]).shift(),
    'Immutable Map': (n) => Immutable.Map({ n }),
    'Immutable OrderedMap': (n) => Immutable.OrderedMap(n === 1 ? { a: 0, b: 0 } : { b: 0, a: 0 }),
    'Immutable Set': (n) => Immutable.Set([n]),
    'Immutable Record': (n) => new Pair({ n }),
    'React element': element,
  },
  opaque: {
    function: () => () => 1,
    Promise: () => Promise.resolve(),
    WeakMap: () => new WeakMap(),
    WeakSet: () => new WeakSet(),
    WeakRef: () => new WeakRef(Point),
    SharedArrayBuffer: () => new SharedArrayBuffer(1),
    AbortController: () => new AbortController(),
    Blob: () => new Blob(['x']),
    'Intl.NumberFormat': () => new Intl.NumberFormat('en'),
    generator: () => (function* count() {})(),
    KeyObject: () => createSecretKey('key', 'utf8'),
    stream: () => new PassThrough(),
    timer: () => setTimeout(() => {}).unref(),
    iterator: () => [1].values(),
    'async generator': () => (async function* count() {})(),
    'Headers iterator': () => new Headers({ a: '1' }).keys(),
    'URLSearchParams iterator': () => new URLSearchParams('a=1').keys(),
    'stream iterator': () => new ReadableStream().values(),
    'public key': () => generateKeyPairSync('ed25519').publicKey,
    'happy-dom element': () => window.document.createElement('p'),
    'happy-dom text': () => window.document.createTextNode('a'),
    'Zod schema': () => z.object({ port: z.number() }),
    'Zod 3 schema': () => z3.string(),
    'schema without a class': () => ({ kind: 'any', '~standard': { validate: Math.abs } }),
    'Headers in name only': () => Object.create(Headers.prototype),
    'React memo': () => ({ $$typeof: Symbol.for('react.memo'), type: {} }),
    'Date in name only': () => Object.create(Date.prototype),
  },
};
