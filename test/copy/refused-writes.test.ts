import { convert, copy, createConvert, defineFields } from 'deepsmith';
import { describe, expect, test } from 'vitest';
import { inEngine } from '../support/effects.ts';
import { refuses } from '../support/refuses.ts';
import { times } from '../support/shapes.ts';

describe.each([
  ['with the lane', {}],
  ['in the general engine', inEngine({})],
])('%s', (_, options) => {
  test('a Proxy sees the write that it refuses once, at any depth', () => {
    const seen = [];
    const watched = (object) =>
      new Proxy(object, {
        get: (self, key) => (typeof self[key] === 'object' ? watched(self[key]) : self[key]),
        set: (self, key, value) => seen.push([key, value]) && key !== 'locked' && Reflect.set(self, key, value),
      });
    const target = { open: 0, inner: { locked: 0 } };
    refuses('READONLY', () => copy({ open: 1, inner: { locked: 1 } }, watched(target), options), ['inner', 'locked']);
    expect(seen).toEqual([
      ['open', 1],
      ['locked', 1],
      ['open', 0],
    ]);
    expect(target).toEqual({ open: 0, inner: { locked: 0 } });
  });

  test('a setter that throws runs once, though earlier instances of its class had none', () => {
    class Row {
      a = 0;
      b = 0;
    }
    times(3, () => copy({ a: 1, b: 1 }, new Row(), options));
    let runs = 0;
    const set = () => {
      throw new Error(`run ${++runs}`);
    };
    const row = Object.defineProperty(new Row(), 'b', { get: () => 0, set });
    const error = refuses('CALLBACK', () => copy({ a: 1, b: 1 }, row, options), ['b']);
    expect([runs, row.a, error.message.includes('restored')]).toEqual([1, 0, false]);
  });

  test('a constructor that throws runs once', () => {
    let runs = 0;
    class Needy {
      constructor() {
        throw new Error(`run ${++runs}`);
      }
    }
    expect(refuses('CALLBACK', () => convert([{}], [Needy], options), [0]).cause.message).toBe('run 1');
    expect(runs).toBe(1);
  });
});

class Ticket {
  #state = 'new';
  #pin = '';
  #tags = ['a'];
  title = '';
  get state() {
    return this.#state;
  }
  set state(state) {
    if (state === 'new') throw new Error('cannot reopen');
    this.#state = state;
  }
  get tags() {
    return this.#tags;
  }
  set tags(tags) {
    this.#tags.splice(0, Infinity, ...tags);
  }
  set pin(pin) {
    this.#pin = pin;
  }
  set failing(_) {
    throw new Error(`no, ${this.#pin}`);
  }
}

test.each([
  ['a setter that refuses its old value', { state: 'done' }, 'state'],
  ['a setter of private state with no getter', { pin: '1' }, 'pin'],
  ['a setter that refills its own list', { tags: ['b'] }, 'tags'],
  ['several', { title: 't', state: 'done', pin: '1' }, 'state, pin'],
  ['none', { title: 't' }, undefined],
])('a failed copy names what it could not restore: %s', (_, body, names) => {
  const ticket = new Ticket();
  const { message, issues } = refuses('CALLBACK', () => copy({ ...body, failing: 1 }, ticket), ['failing']);
  expect([/could not be restored: (.*)$/.exec(message)?.[1], issues.length, ticket.title]).toEqual([names, 1, '']);
});

test('no item gets the data of another, however often the call is made', () => {
  class Member {
    id = 0;
    admin = false;
  }
  class Team {
    members = [];
    lead = null;
  }
  defineFields(Team, { members: { type: [Member], key: 'id' }, lead: { type: Member } });
  const toTeam = createConvert(Team);
  for (const second of [1, '1', '01']) {
    const body = { members: [{ id: 1 }, { id: second, admin: true }], lead: { id: 9 } };
    const teams = times(40, () => [copy(body, new Team(), { ignore: 'lead.admin' }), toTeam(body)]).flat();
    const expected = { members: [{ id: 1, admin: true }], lead: { id: 9, admin: false } };
    expect(teams).toEqual(times(80, () => expected));
  }
});

test('reading a key leaves nothing in the instance that is used next', () => {
  class Inner {
    id = 0;
  }
  class Item {
    id = 0;
    inner = new Inner();
  }
  const fields = { a: { type: [Item], key: 'id' }, b: { type: [Item], key: ({ id }) => id }, c: { type: [Item] } };
  const twice = { ID: 1 };
  const body = { a: [twice, twice], b: [{ id: 3, inner: { id: 7 } }], c: [{}] };
  const target = { a: [], b: [Object.assign(new Item(), { id: 3 })], c: [] };
  expect(copy(body, target, { fields }).c).toEqual([new Item()]);
});

test('generated code names every field that a later instance refuses', () => {
  let made = 0;
  class Row {
    a = 0;
    b = 0;
    constructor() {
      if (++made > 40) Object.freeze(this);
    }
  }
  const toRows = createConvert([Row]);
  times(40, () => toRows([{ a: 1, b: 1 }]));
  const { issues } = refuses('READONLY', () => toRows([{ a: 1, b: 1 }]));
  expect(issues.map(({ path }) => path.join('.'))).toEqual(['0.a', '0.b']);
});
