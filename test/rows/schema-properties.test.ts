import { clone, merge } from 'deepsmith';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { outcome } from '../support/refuses.ts';

// The schema changes every text, fills in a default and drops `hidden`, so any output that is taken unasked shows.
const text = z.string().transform((given) => `${given}!`);
const Node = z.object({
  id: z.number().optional(),
  text: text.optional(),
  filled: z.string().default('default'),
  tags: z.array(text).optional(),
  get child() {
    return Node.nullable().optional();
  },
  get rows() {
    return z.array(Node).optional();
  },
});

function nodes(depth, hidden) {
  const parts = {
    text: fc.constantFrom('a', 'b'),
    tags: fc.array(fc.constantFrom('a', 'b'), { maxLength: 2 }),
    hidden,
  };
  if (!depth) return fc.record(parts, { requiredKeys: [] });
  const inner = nodes(depth - 1, hidden);
  const row = fc.tuple(fc.integer({ min: 1, max: 4 }), inner).map(([id, node]) => ({ id, ...node }));
  const rows = fc.uniqueArray(row, { selector: ({ id }) => id, maxLength: 3, size: 'max' });
  return fc.record({ ...parts, child: fc.option(inner), rows }, { requiredKeys: [] });
}

/** Walks the record beside the body, and counts what it finds. */
function check(old, body, edited, seen) {
  if (!old) {
    seen.created++;
    expect(edited).toStrictEqual(Node.parse(body));
    return;
  }
  for (const key of new Set([old, body, edited].flatMap(Object.keys))) {
    if (!(key in body) || key === 'hidden') {
      seen.untouched++;
      expect([key in edited, edited[key]]).toStrictEqual([key in old, old[key]]);
    } else if (key === 'child' && body.child) {
      check(old.child, body.child, edited.child, seen);
    } else if (key === 'rows') {
      expect(edited.rows).toHaveLength(body.rows.length);
      for (const [index, row] of body.rows.entries()) {
        const twin = old.rows?.find(({ id }) => id === row.id);
        if (twin && old.rows.indexOf(twin) !== index) seen.moved++;
        check(twin, row, edited.rows[index], seen);
      }
    } else {
      expect(edited[key]).toStrictEqual(Node.shape[key].parse(body[key]));
    }
  }
}

test('no place changes that the body does not name, and each that it names has the output', () => {
  const seen = { untouched: 0, created: 0, moved: 0, unknown: 0, known: 0 };
  const options = { schema: Node, fields: { '**.rows': { key: 'id' } } };
  const rarely = fc.option(fc.constant('sent'), { nil: undefined, freq: 2 });
  const property = fc.property(nodes(2, fc.constant('stored')), nodes(2, rarely), (record, generated) => {
    const body = JSON.parse(JSON.stringify(generated));
    const [stored, original] = [clone(record), JSON.stringify(body)];
    const edited = merge(record, body, { ...options, unknown: 'skip' });
    check(record, body, edited, seen);
    const isUnknown = original.includes('hidden');
    seen[isUnknown ? 'unknown' : 'known']++;
    expect(outcome(() => merge(record, body, options))).toMatchObject(
      isUnknown ? { code: 'UNKNOWN_FIELD' } : { value: edited },
    );
    expect([record, JSON.stringify(body)]).toEqual([stored, original]);
  });
  fc.assert(property, { seed: 34, numRuns: 600 });
  for (const [what, count] of Object.entries(seen)) expect(count, what).toBeGreaterThan(50);
});
