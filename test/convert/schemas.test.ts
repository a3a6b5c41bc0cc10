import { type } from 'arktype';
import { clone, convert, copy, defineFields, get } from 'deepsmith';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { refuses } from '../support/refuses.ts';

describe.each([
  [
    'Zod',
    z.string(),
    z
      .string()
      .nullable()
      .transform((text) => text ?? 'none'),
    z.object({ port: z.number() }),
  ],
  [
    'Valibot',
    v.string(),
    v.pipe(
      v.nullable(v.string()),
      v.transform((text) => text ?? 'none'),
    ),
    v.object({ port: v.number() }),
  ],
  ['ArkType', type('string'), type('string | null').pipe((text) => text ?? 'none'), type({ port: 'number' })],
])('a schema of %s', (_, text, orNone, server) => {
  test('is asked about null, wherever that stands', () => {
    class Row {
      name = 'a';
    }
    defineFields(Row, { name: { type: text } });
    refuses('CONVERT', () => copy({ name: null }, new Row()), ['name']);
    refuses('CONVERT', () => convert([null], [text]), [0]);
    expect([convert(null, orNone), convert([null], [orNone]), get({ a: null }, 'a', orNone)]).toEqual([
      'none',
      ['none'],
      'none',
    ]);
    expect(copy({ name: null }, new Row(), { strategies: 'omitnil' }).name).toBe('a');
  });

  test('serves as an item type for text, and gives the path of a complaint', () => {
    expect([convert('a, b', [text]), convert('[{"port": 1}]', [server])]).toEqual([['a', 'b'], [{ port: 1 }]]);
    refuses('CONVERT', () => convert([{ port: 'x' }], [server]), [0, 'port']);
  });

  test('is no class to fill under flatten, and is shared by a clone', () => {
    expect(
      copy({ server: { port: 1 } }, { server: null }, { flatten: true, fields: { server: { type: server } } }),
    ).toEqual({ server: { port: 1 } });
    expect(clone({ server }).server).toBe(server);
  });
});
