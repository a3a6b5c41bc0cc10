// Bodies that are built to be costly. At ten times its size, each is under 1 MB of JSON.

import { convert, copy, DeepError, defineFields, merge, patch } from 'deepsmith';
import { z } from 'zod';

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const nest = (levels, wrap, end) => times(levels, Number).reduce(wrap, end);
const inArrays = (levels, end) => nest(levels, (inner) => [inner], end);

class Note {
  id = 0;
  text = '';
  replies = [];
  counts = [];
}
defineFields(Note, { replies: { type: [Note] }, counts: { type: [Number] } });

/** With a setter, any field might bear on the key. */
class Topic {
  id = 0;
  replies = [];
  set slug(slug) {
    this.id = slug;
  }
}
defineFields(Topic, { replies: { type: [Topic], key: 'id' } });

const Thread = z.object({ replies: z.array(z.object({ id: z.number().default(0) })) });

const thread = (levels, last) => nest(levels, (inner, id) => ({ id: id + 1, replies: [inner] }), last);

/** A workload that may be refused. Its body goes through JSON, as a real one does. */
function sending(size, makeBody, call) {
  const prepare = (count) => {
    const text = JSON.stringify(makeBody(count));
    if (text.length >= 1e6) throw new Error(`the body has ${text.length} bytes`);
    return [JSON.parse(text)];
  };
  const run = (body) => {
    try {
      return call(body);
    } catch (error) {
      if (error instanceof DeepError) return error;
      throw error;
    }
  };
  return { size, prepare, run };
}

const keyedStep = (name) => ({ kind: 'modified', path: ['rows', { index: 0, where: { [name]: 1 } }, 'n'], value: 1 });

/** Changes that add a long list, and then look for its first item by each of some names in turn. */
function searches(count, names) {
  const first = Object.fromEntries(['n', ...names].map((name) => [name, 1]));
  const rows = [first, ...times(count, () => ({}))];
  return [{ kind: 'added', path: ['rows'], value: rows }, ...times(500, (nth) => keyedStep(names[nth % names.length]))];
}

export const BODIES = {
  'a body with many bad items, 490 levels down': sending(
    45_000,
    (count) => thread(490, { replies: times(count, () => 0) }),
    (body) => convert(body, Note, { strict: true }),
  ),
  'a body with many items that clearinvalid clears': sending(
    24_000,
    (count) => ({ counts: times(count, () => 'x') }),
    (body) => copy(body, new Note(), { strategies: 'clearinvalid' }),
  ),
  'a body whose items each have another key': sending(
    8000,
    (count) => ({ replies: times(count, (nth) => ({ [`k${nth.toString(36)}`]: 0 })) }),
    (body) => convert(body, Note, { ignore: ['**.role', '**.pass*'] }),
  ),
  'a body that is a keyed tree, 490 levels deep': sending(
    7000,
    (count) => thread(490, { id: 1, replies: times(count, (id) => ({ id })) }),
    (body) => convert(body, Topic),
  ),
  'a body for a union, with items that are 270 levels deep': sending(
    170,
    (count) => ({ list: times(count, (nth) => inArrays(270, nth)) }),
    (body) => merge({ list: [0] }, body),
  ),
  'a body for a union, with items that differ only in their brackets': sending(
    1800,
    (count) => ({ list: times(count, (nth) => times(16, (bit) => ((nth >> bit) & 1 ? [] : {}))) }),
    (body) => merge({ list: [0] }, body),
  ),
  'a body with deep arrays for many text fields': sending(
    50,
    (count) => times(count, () => ({ text: inArrays(990, 0) })),
    (body) => convert(body, [Note]),
  ),
  'a body with a long array, as deep as a text field takes': sending(
    49_000,
    (count) => ({
      text: inArrays(
        63,
        times(count, () => 0),
      ),
    }),
    (body) => copy(body, new Note()),
  ),
  'a body under a schema, with many new items': sending(
    30_000,
    (count) => ({ replies: times(count, () => ({})) }),
    (body) => merge({ replies: [{ id: 1 }] }, body, { schema: Thread, fields: { replies: { key: 'id' } } }),
  ),
  'a body under a schema, with many keys that it drops': sending(
    9000,
    (count) => Object.fromEntries(times(count, (nth) => [`k${nth.toString(36)}`, {}])),
    (body) => merge({ replies: [] }, body, { schema: Thread, unknown: 'skip' }),
  ),
  'a patch with 500 different `where` keys': sending(
    30_000,
    (count) =>
      searches(
        count,
        times(500, (nth) => `k${nth}`),
      ),
    (changes) => patch({}, changes, { force: true }),
  ),
  'a patch that takes turns with two `where` keys': sending(
    30_000,
    (count) => searches(count, ['a', 'b']),
    (changes) => patch({}, changes, { force: true }),
  ),
};
