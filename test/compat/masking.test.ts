import { PassThrough } from 'node:stream';
import { inspect } from 'node:util';
import { defineValue } from 'deepsmith';
import { cloneDeepWith } from 'deepsmith/compat';
import fc from 'fast-check';
import Immutable from 'immutable';
import lodash from 'lodash';
import { isObservable, observable } from 'mobx';
import mongoose from 'mongoose';
import { DataTypes, Sequelize } from 'sequelize';
import { describe, expect, test } from 'vitest';
import { check } from '../support/arbitraries.ts';

const hidePin = (_, key) => (key === 'pin' ? '*' : undefined);
const mask = (value) => cloneDeepWith(value, hidePin);
const printed = (value) => inspect(value, { depth: Infinity });

class Card {
  _data = {};
  constructor(pin) {
    this._data.pin = pin;
  }
  get pin() {
    return this._data.pin;
  }
  set pin(pin) {
    this._data.pin = pin;
  }
}
class Checked {
  constructor(fields) {
    Object.assign(this, fields);
  }
  #check() {
    return true;
  }
  works() {
    return this.#check();
  }
}
class Cloned extends Checked {
  clone() {
    return new Cloned(this);
  }
}
class Frozen extends Checked {
  clone() {
    return Object.freeze(new Frozen(this));
  }
}
class Defined {
  constructor(public pin) {}
}
defineValue(Defined, { name: 'Defined', encode: ({ pin }) => pin, decode: (pin) => new Defined(pin) });
const Row = new Sequelize({ dialect: 'postgres' }).define('Row', { pin: DataTypes.STRING });
const Account = mongoose.model('Account', new mongoose.Schema({ name: String, pin: String, cards: [{ pin: String }] }));

describe.each([
  ['a Map', (pin) => new Map([['pin', pin]]), (map) => map.get('pin')],
  ['a value of a Map', (pin) => new Map([['a', { pin }]]), (map) => map.get('a').pin],
  ['a member of a Set', (pin) => new Set([{ pin }]), (set) => [...set][0].pin],
  ['the store behind an accessor', (pin) => new Card(pin), (card) => card.pin],
  ['a class with a private method', (pin) => new Checked({ pin }), (checked) => checked.pin],
  ['an object inside such a class', (pin) => new Checked({ card: { pin } }), (checked) => checked.card.pin],
  ['a class that clones itself', (pin) => new Cloned({ pin }), (cloned) => cloned.works() && cloned.pin],
  ['a class whose clones are frozen', (pin) => new Frozen({ pin }), (frozen) => frozen.pin],
  ['a defined value', (pin) => new Defined(pin), (defined) => defined.pin],
  ['a stream', (pin) => Object.assign(new PassThrough(), { headers: { pin } }), (stream) => stream.headers.pin],
  ["Immutable.js's list", (pin) => Immutable.List([{ pin }]), (list) => list.get(0).pin],
  ["MobX's Map", (pin) => observable.map({ a: { pin } }), (map) => map.get('a').pin],
  ["Sequelize's row", (pin) => Row.build({ pin }, { isNewRecord: false }), (row) => row.toJSON().pin],
  ["Mongoose's document", (pin) => Account.hydrate({ pin }), (account) => account.toJSON().pin],
  [
    "Mongoose's subdocument",
    (pin) => Account.hydrate({ cards: [{ pin }] }),
    (account) => account.toJSON().cards[0].pin,
  ],
])('a pin in %s', (_, make, pinOf) => {
  test('is masked in the copy alone, at the root and below', () => {
    const original = make('SECRET');
    const copies = [
      mask(original),
      mask({ held: new Set([original]) })
        .held.values()
        .next().value,
    ];
    expect([...copies, original].map(pinOf)).toEqual(['*', '*', 'SECRET']);
    expect(printed(copies)).not.toContain('SECRET');
  });

  test('stays where the customizer gives nothing', () => {
    expect(pinOf(cloneDeepWith([make('SECRET')], () => undefined)[0])).toBe('SECRET');
  });
});

test.each([
  ['gives nothing', () => undefined],
  ['gives back what it got', (value, key) => (key === 'pin' ? value : undefined)],
  ['changes something else', (_, key) => (key === 'other' ? 2 : undefined)],
])('an instance that cannot be cloned is still shared where the customizer %s', (_, customizer) => {
  const checked = new Checked({ pin: 1, card: { pin: 1 } });
  const copy = cloneDeepWith({ checked, other: 1, byKey: new Map([[checked, checked]]) }, customizer);
  expect([copy.checked, copy.byKey.get(checked)].map((each) => each === checked)).toEqual([true, true]);
});

test('what the customizer does not touch is cloned properly beside what it does', () => {
  const [kept, checked] = [{}, new Checked({})];
  const original = { cloned: new Cloned({ kept, inner: { pin: 1, checked } }), map: observable.map({ a: 1 }) };
  const { cloned, map } = cloneDeepWith(original, (value, key) => (key === 'kept' ? value : hidePin(value, key)));
  expect([cloned.kept === kept, cloned.inner.checked === checked, cloned.works(), isObservable(map)]).not.toContain(
    false,
  );
});

test.each([
  ['the key of a Map', (card) => new Map([[card, 1]])],
  ['the cause of an Error', (card) => new Error('x', { cause: card })],
  ['an instance that would be shared', (card) => new Checked({ card })],
  ['an instance that clones itself', (card) => new Cloned({ card })],
])('an object that is also %s is masked, whichever comes first', (_, hold) => {
  for (const card of [{ pin: 'SECRET' }, Object.assign(new PassThrough(), { pin: 'SECRET' })]) {
    expect(printed([mask([hold(card), card]), mask([card, hold(card)])])).not.toContain('SECRET');
  }
});

test('an instance that leads back to a masked owner leads to its copy', () => {
  const owner = { parts: [], pin: 'SECRET' };
  owner.parts.push(new Checked({ owner }), new Cloned({ owner }));
  const copy = mask(owner);
  expect(copy.parts.map((part) => part.owner === copy)).toEqual([true, true]);
});

test('a long chain of instances, and many with one owner, take no call stack and linear work', () => {
  let chain = new Checked({ pin: 1 });
  for (let link = 0; link < 20_000; link++) chain = new Checked({ next: chain });
  let end = mask(chain);
  while (end.next) end = end.next;
  expect(end.pin).toBe('*');

  let reads = 0;
  const owner = {
    cards: [],
    get name() {
      return reads++;
    },
  };
  for (let index = 0; index < 100; index++) owner.cards.push(Object.assign(new Card(1), { owner }));
  mask(owner);
  expect(reads).toBeLessThan(5);
});

test('in any graph, the customizer is asked as by lodash, and no pin is left', () => {
  const NODES = [
    (pin) => ({ pin }),
    () => [],
    () => new Map(),
    () => new Set(),
    (pin) => new Card(pin),
    (pin) => new Checked({ pin }),
    (pin) => new Cloned({ pin }),
    () => new Checked({}),
    () => new Cloned({}),
  ];
  const graph = fc.array(fc.tuple(fc.constantFrom(...NODES), fc.array(fc.nat(6), { minLength: 1, maxLength: 3 })), {
    minLength: 2,
    maxLength: 7,
  });
  let throughPrivateClass = 0;
  check(
    fc.property(graph, (description) => {
      const nodes = description.map(([make]) => make('SECRET'));
      nodes.forEach((node, index) => {
        for (const [nth, edge] of description[index][1].entries()) {
          const target = nodes[edge % nodes.length];
          if (node instanceof Map) node.set(nth, target);
          else if (node instanceof Set) node.add(target);
          else node[nth] = target;
        }
      });
      const [ours, theirs] = [cloneDeepWith, lodash.cloneDeepWith].map((clone) => {
        const calls = [];
        const named = (value) => (nodes.includes(value) ? `node ${nodes.indexOf(value)}` : typeof value);
        const copy = clone(nodes[0], (value, key, parent) => {
          calls.push([named(value), typeof key === 'object' ? named(key) : key, named(parent)]);
          return hidePin(value, key);
        });
        return { calls, text: printed(copy) };
      });
      expect(ours.calls).toEqual(theirs.calls);
      expect(ours.text).not.toContain('SECRET');
      if (/Checked|Cloned/.test(ours.text) && ours.text.includes("'*'")) throughPrivateClass++;
    }),
  );
  expect(throughPrivateClass).toBeGreaterThan(120);
});
