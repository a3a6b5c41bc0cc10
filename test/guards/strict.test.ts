import { convert, copy, defineFields, merge, REMOVE, recordOf } from 'deepsmith';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { refuses } from '../support/refuses.ts';

class Line {
  count = 0;
}
class Task {
  title = '';
  hours = 0;
  done = false;
  due = new Date(0);
  note = 'x';
  extra = null;
  loose = [];
  tags = ['a'];
  lines = [];
  place = { city: '' };
  scores = {};
  any = null;
  shaped = null;
  joined = '';
  blank = new (class {})();
}
defineFields(Task, {
  note: { nullable: true },
  lines: { type: [Line] },
  scores: { type: recordOf(Number) },
  any: { type: 'any' },
  shaped: { type: z.object({ list: z.array(z.object({ n: z.null() })) }).nullable() },
  joined: { convert: (parts) => parts.join() },
});

const ENGINES = [
  (body, options) => copy(body, new Task(), options),
  (body, options) => merge(new Task(), body, options),
  (body, options) => convert(body, Task, options),
];

test.each([
  ['an object for text', { title: { a: 1 } }, 'CONVERT', 'title'],
  ['a list for text', { title: ['a'] }, 'CONVERT', 'title'],
  ['a list for a number', { hours: [1] }, 'CONVERT', 'hours'],
  ['an object for a flag', { done: {} }, 'CONVERT', 'done'],
  ['a list for a Date', { due: [0] }, 'CONVERT', 'due'],
  ['an object for nested text', { place: { city: {} } }, 'CONVERT', 'place.city'],
  ['an object among texts', { tags: [{}] }, 'CONVERT', 'tags.0'],
  ['an object where no type is known', { extra: { a: 1 } }, 'CONVERT', 'extra', 'type'],
  ['objects where no type is known', { extra: [{}] }, 'CONVERT', 'extra', 'type'],
  ['objects for an empty list', { loose: [{}] }, 'CONVERT', 'loose', 'type'],
  ['objects in JSON text', { loose: '[{"a":1}]' }, 'CONVERT', 'loose.0', 'type'],
  ['null', { hours: null }, 'REQUIRED', 'hours', 'nullable'],
  ['null for a record', { place: null }, 'REQUIRED', 'place'],
  ['null in a new item', { lines: [{ count: null }] }, 'REQUIRED', 'lines.0.count'],
  ['null as an item', { lines: [null] }, 'REQUIRED', 'lines.0'],
  ['REMOVE', { title: REMOVE }, 'REQUIRED', 'title'],
  ['an unknown key', { other: 1 }, 'UNKNOWN_FIELD', 'other'],
  ['an unknown key in an item', { lines: [{ other: 1 }] }, 'UNKNOWN_FIELD', 'lines.0.other'],
  ['a key for an instance without fields', { blank: { a: 1 } }, 'UNKNOWN_FIELD', 'blank.a'],
])('strict refuses %s', (_, body, code, path, remedy = '') => {
  for (const engine of ENGINES) {
    const error = refuses(code, () => engine(body, { strict: true }));
    expect([error.issues.length, error.path.join('.'), error.message.includes(remedy)]).toEqual([1, path, true]);
  }
});

test.each([
  ['text for a number', { hours: '3' }, { hours: 3 }],
  ['null where it is allowed, or stands already', { note: null, extra: null }],
  ['REMOVE where null is allowed', { note: REMOVE }, { note: null }],
  ['primitives where no type is known', { extra: ['a'], loose: [1] }],
  ['the entries of a typed dictionary', { scores: { a: '1' } }, { scores: { a: 1 } }],
  ['anything below any', { any: { list: [{ n: null }] } }],
  ['what a schema takes', { shaped: { list: [{ n: null }] } }],
  ['what a convert rule takes', { joined: ['a', 'b'] }, { joined: 'a,b' }],
])('strict takes %s', (_, body, expected = body) => {
  for (const engine of ENGINES) {
    for (const more of [{}, { ignore: '**.id' }])
      expect(engine(body, { strict: true, ...more })).toEqual({ ...new Task(), blank: {}, ...expected });
  }
});

test('coerce, unknown and the omit words keep their say', () => {
  const options = { strict: true, coerce: false, unknown: 'skip', strategies: 'omitnil' };
  expect(merge({ n: 0, m: 1 }, { n: '1', m: null, other: 1 }, options)).toEqual({ n: '1', m: 1 });
  expect(merge({ n: 0 }, { n: '1' }, { strict: true })).toEqual({ n: 1 });
  refuses('CONVERT', () => merge({ n: 0 }, { n: {} }, options), ['n']);
});

test('a bad body gets one error with every bad field, and changes nothing', () => {
  const task = new Task();
  const { issues } = refuses('CONVERT', () =>
    copy({ note: 'y', title: {}, hours: null, other: 1 }, task, { strict: true }),
  );
  expect([issues.map(({ path }) => path[0]), task]).toEqual([['title', 'hours', 'other'], new Task()]);
});
