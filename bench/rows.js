// What a back end does with plain rows, each against the glue that it replaces.
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { record, records } from './documents.js';

const parsed = (value) => JSON.parse(JSON.stringify(value));

export const Editable = z.object({
  name: z.string(),
  email: z.string(),
  active: z.boolean(),
  score: z.number(),
  tags: z.array(z.string()),
  address: z.object({ street: z.string(), city: z.string(), zip: z.string() }),
  orders: z.array(z.object({ id: z.number(), total: z.number(), paid: z.boolean() })),
});

/** Ten rows are gone, ten are new, and every tenth is edited. */
function tables(size) {
  const after = records(size + 10).slice(10);
  const [before, edited] = parsed([records(size), after.map((row) => (row.id % 10 ? row : { ...row, name: 'Bea' }))]);
  const isRight = (diffRows) => {
    const { added, removed, changed } = diffRows(before, edited);
    const counts = [added.length, removed.length, changed.length];
    return isDeepStrictEqual([counts, { ...changed[0].fields }], [[10, 10, size / 10 - 1], { name: 'Bea' }]);
  };
  return [[before, edited], isRight];
}

export const ROW_JOBS = {
  diffRows: { '1,000 records': () => tables(1000), '4,000 records': () => tables(4000) },
  schema: {
    'small record': () => {
      const [row, body] = parsed([record(1), { name: 'Bea', address: { city: 'Bergen' } }]);
      const expected = Editable.parse({ ...row, ...body, address: { ...row.address, ...body.address } });
      return [[row, body], (edit) => isDeepStrictEqual([Editable.parse(edit(row, body)), row], [expected, record(1)])];
    },
  },
};

function throughMap(diff, before, after) {
  const waiting = new Map(before.map((row) => [row.id, row]));
  const [added, changed] = [[], []];
  for (const row of after) {
    const old = waiting.get(row.id);
    const fields = old && diff(old, row);
    if (!old) added.push(row);
    else if (Object.keys(fields).length) changed.push({ before: old, after: row, fields });
    waiting.delete(row.id);
  }
  return { added, removed: [...waiting.values()], changed };
}

export const ROW_CONTENDERS = {
  diffRows: {
    ours: async () => {
      const { diffRows } = await import('deepsmith');
      return (before, after) => diffRows(before, after, { key: 'id' });
    },
    'a Map with deep-object-diff': async () => throughMap.bind(null, (await import('deep-object-diff')).diff),
  },
  schema: {
    ours: async () => {
      const { merge } = await import('deepsmith');
      return (row, body) => merge(row, body, { schema: Editable, fields: { orders: { key: 'id' } } });
    },
    'lodash merge, then parse': async () => {
      const { default: merge } = await import('lodash.merge');
      return (row, body) => Editable.parse(merge({}, row, body));
    },
  },
};
