import { PGlite } from '@electric-sql/pglite';
import { convert } from 'deepsmith';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { refuses } from '../support/refuses.ts';

// PostgreSQL prints generated values, and they must read back as what they were.

const db = new PGlite();
afterAll(() => db.close());

const sample = (values) => fc.sample(values, { seed: Number(process.env.SEED ?? 20), numRuns: 300 });

/** The text of an expression for each of `values`, which it knows as the JSON `v`. */
async function print(expression, values) {
  const query = `select (${expression})::text as text from jsonb_array_elements($1::text::jsonb) with ordinality rows (v, n) order by n`;
  return (await db.query(query, [JSON.stringify(values)])).rows.map(({ text }) => text);
}

const word = fc.oneof(
  fc.constantFrom(null, 'NULL', 'null'),
  fc.string({ unit: fc.constantFrom(...'an\'"\\[]{},:= \n\u00a0“”'), maxLength: 5 }),
);
const ARRAY = 'array(select jsonb_array_elements_text(v))';

test('arrays of text, with one dimension or two', async () => {
  const lists = sample(fc.array(word, { maxLength: 4 }));
  expect((await print(ARRAY, lists)).map((text) => convert(text, [String]))).toEqual(lists);
  const twice = await print(`array[${ARRAY}, ${ARRAY}]`, lists);
  expect(twice.map((text) => convert(text, [[String]]))).toEqual(
    lists.map((list) => (list.length ? [list, list] : [])),
  );
});

test('arrays with bounds', async () => {
  const [text] = await print('array_fill(7, array[1, 2], array[0, -3])', [0]);
  expect([text, convert(text, [[Number]])]).toEqual(['[0:0][-3:-2]={{7,7}}', [[7, 7]]]);
});

test.each(['postgres', 'postgres_verbose', 'sql_standard', 'iso_8601'])('intervals in the style %s', async (style) => {
  await db.exec(`set intervalstyle = ${style}`);
  const signed = (limit) => fc.oneof(fc.constant(0), fc.integer({ min: -limit, max: limit }));
  const parts = sample(
    fc.tuple(
      signed(3),
      fc.tuple(signed(200), fc.constantFrom(1, 1000, 61_001, 1_800_000)).map(([n, unit]) => n * unit),
    ),
  );
  const texts = await print(`make_interval(days => (v->>0)::int) + (v->>1)::int * interval '1 ms'`, parts);
  parts.forEach(([days, milliseconds], index) => {
    const read = () => convert(texts[index], 'duration');
    if (/^-\d+ \d/.test(texts[index])) refuses('CONVERT', read);
    else expect(read(), texts[index]).toBe(days * 86_400_000 + milliseconds + 0);
  });
  for (const text of await print(`interval '1 month 1 day'`, [0])) refuses('CONVERT', () => convert(text, 'duration'));
});

test.each([
  ['ISO', 'Asia/Kolkata', undefined],
  ['ISO', 'America/St_Johns', undefined],
  ['Postgres, MDY', 'UTC', undefined],
  ['Postgres, DMY', 'UTC', undefined],
  ['SQL, DMY', 'UTC', 'dmy'],
  ['German', 'UTC', 'dmy'],
])('timestamps in the style %s, in %s', async (style, zone, dateOrder) => {
  await db.exec(`set datestyle = '${style}'; set timezone = '${zone}'`);
  const dates = sample(fc.date({ min: new Date('1800-01-01'), max: new Date('2200-01-01'), noInvalidDate: true }));
  const texts = await print(
    '(v->>0)::timestamptz',
    dates.map((date) => [date]),
  );
  expect(texts.map((text) => convert(text, Date, { dateOrder }))).toEqual(dates);
});
