import Backbone from 'backbone';
import {
  changeset,
  clone,
  convert,
  copy,
  defineFields,
  defineModel,
  diff,
  equal,
  merge,
  patch,
  report,
  stringifyChanges,
  toPlain,
  track,
} from 'deepsmith';
import { beforeEach, describe, expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

const User = Backbone.Model.extend({});
const fields = () => ({ id: 1, role: 'member', pin: 'SECRET1', prefs: { mail: { news: true } } });
const user = (more?) => new User({ ...fields(), ...more });

/** With a changed field and an owner, which hold the secret too. */
function used() {
  const model = user().set({ pin: 'SECRET2' });
  new Backbone.Collection([model]);
  return model;
}

describe('undeclared', () => {
  test.each([
    ['a field', { role: 'admin' }, user],
    ['a nested field', { prefs: { mail: { news: false } } }, user],
    ['its store', { attributes: { role: 'admin' } }, user],
    ['a field that it lacks so far', { role: 'admin' }, () => new User()],
  ])('refuses a write to %s, and names the remedy', (_, body, make) => {
    const model = make();
    expect(refuses('CONVERT', () => copy(body, model), Object.keys(body)).message).toContain('defineModel');
    expect(model.attributes).toEqual(make().attributes);
  });

  test('shows its fields and none of its internals', () => {
    expect(toPlain(used(), { ignore: ['pin', 'cid', 'validationError'] })).toEqual({ ...fields(), pin: undefined });
    expect(report(user(), used(), { redact: 'pin' })).not.toMatch(/SECRET|attributes/i);
  });

  test('is unequal to another, is tracked, and is rolled back', () => {
    const model = user();
    const tracker = track(model);
    expect([equal(model, user({ role: 'guest' })), tracker.dirty]).toEqual([false, false]);
    model.set({ role: 'guest', extra: 1 });
    expect(tracker.changeset()).toEqual({ role: 'guest', extra: 1 });
    tracker.rollback();
    expect(model.attributes).toEqual(fields());
  });

  test('is cloned by its own method', () => {
    expect(clone(user()).attributes).toEqual(fields());
  });

  test('is not stored', () => {
    expect(refuses('PATCH', () => stringifyChanges(diff(user(), used()))).message).toContain('defineModel');
  });

  test('cannot have its fields listed', () => {
    const Listed = Backbone.Model.extend({});
    defineFields(Listed, { role: '' }, { only: true });
    expect(refuses('OPTIONS', () => equal(new Listed({ role: 'a' }), new Listed({ role: 'b' }))).message).toContain(
      'defineModel',
    );
  });
});

describe.each([
  ['with clone', { clone: (model) => model.clone() }],
  ['without clone', {}],
])('declared %s', (_, more) => {
  beforeEach(() =>
    defineModel(Backbone.Model, {
      keys: (model) => Object.keys(model.attributes),
      get: (model, key) => model.get(key),
      set: (model, key, value) => model.set(key, value),
      ...more,
    }),
  );

  test('is written through set alone', () => {
    const model = user();
    const events = [];
    model.on('all', (name) => name.startsWith('change:') && events.push(name));
    copy({ id: '2', role: 'admin', prefs: { mail: { news: false } }, attributes: { role: 'admin' }, cid: 'x' }, model, {
      ignore: 'role',
    });
    expect([events, model.attributes]).toEqual([
      ['change:id', 'change:prefs'],
      { ...fields(), id: 2, prefs: { mail: { news: false } } },
    ]);
    expect(convert({ role: 'guest' }, User).attributes).toEqual({ role: 'guest' });
  });

  test('is its fields and nothing else', () => {
    expect([equal(user(), user()), equal(user(), user({ extra: undefined })), toPlain(user())]).toEqual([
      true,
      true,
      fields(),
    ]);
    expect([changeset(user(), used()), diff(user(), used())[0].path]).toEqual([{ pin: 'SECRET2' }, ['pin']]);
    expect(report(user(), used(), { redact: 'pin' })).not.toMatch(/SECRET|cid/);
  });

  test('shares nothing with its clone, and is not changed by merge or patch', () => {
    const model = user({ friend: user() });
    const edited = merge(model, { role: 'guest', friend: { role: 'admin' } });
    expect([clone(model).get('prefs') === model.get('prefs'), clone(model, { ignore: 'pin' }).get('pin')]).toEqual([
      false,
      undefined,
    ]);
    expect([equal(patch(model, diff(model, edited)), edited), equal(model, user({ friend: user() }))]).toEqual([
      true,
      true,
    ]);
  });

  test('is rolled back in place, at any depth', () => {
    const friend = user();
    const model = user({ friend });
    const tracker = track(model);
    model.set({ extra: 1 }).get('prefs').mail.news = false;
    friend.set({ role: 'guest' });
    expect(Object.keys(tracker.changeset())).toEqual(['prefs', 'friend', 'extra']);
    tracker.rollback();
    expect([tracker.dirty, model.has('extra'), model.get('friend') === friend, friend.get('role')]).toEqual([
      false,
      false,
      true,
      'member',
    ]);
  });
});
