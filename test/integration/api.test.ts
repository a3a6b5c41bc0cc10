import { once } from 'node:events';
import { afterAll, beforeEach, expect, test } from 'vitest';

process.env.PORT = '0';
const { client, server } = await import('../../docs/examples/api.js');
if (!server.listening) await once(server, 'listening');

const rowsOf = async (table, order) => (await client.query(`select * from ${table} order by ${order}`)).rows;
const tables = async () => ({
  orders: await rowsOf('orders', 'id'),
  lines: await rowsOf('lines', 'id'),
  audit: await rowsOf('audit', 'version'),
});

await client.exec(`
  insert into orders (version, status, delivery) values (1, 'draft', '{"city": "Rome", "zip": "1"}');
  insert into lines (order_id, sku, qty, cost) values (2, 'cup', 1, 7);
  create table first_orders as table orders;
  create table first_lines as table lines;`);
const first = await tables();
const [pen, pad, cup] = first.lines;

beforeEach(() =>
  client.exec(`
    truncate orders, lines, audit;
    insert into orders table first_orders;
    insert into lines table first_lines;
    select setval('lines_id_seq', 3);`),
);

afterAll(async () => {
  server.close();
  await client.close();
});

function request(method, path, version, body) {
  const url = `http://127.0.0.1:${server.address().port}/orders/${path}`;
  return fetch(url, { method, body, headers: version ? { 'If-Match': `"${version}"` } : {} });
}
const edit = (body, version = 1) => request('PATCH', '1', version, JSON.stringify(body));
const undo = (made, version) => request('POST', `1/undo/${made}`, version);

const everything = {
  status: 'shipped',
  note: null,
  shippedAt: '2026-03-01T12:00:00+01:00',
  delivery: { zip: '0151', doorCode: 'SECRET' },
  lines: [{ id: 2, qty: 5 }, { sku: 'ink' }],
};

test('an edit reaches each kind of column, and the lines', async () => {
  const response = await edit(everything);
  expect([response.status, response.headers.get('ETag')]).toEqual([200, '"2"']);
  expect(await response.json()).toMatchObject({ lines: [{ id: 2 }, { id: 4 }] });
  const { orders, lines } = await tables();
  expect(orders).toEqual([
    {
      id: 1,
      version: 2,
      status: 'shipped',
      note: null,
      shipped_at: new Date('2026-03-01T11:00:00Z'),
      delivery: { city: 'Oslo', zip: '0151', doorCode: 'SECRET' },
    },
    first.orders[1],
  ]);
  expect(lines).toEqual([{ ...pad, qty: 5 }, cup, { id: 4, order_id: 1, sku: 'ink', qty: 1, cost: null }]);
});

test('neither the audit table nor a response holds a secret', async () => {
  const responses = [await edit(everything), await request('GET', '1')];
  for (const response of responses) expect(await response.text()).not.toMatch(/SECRET|4711|cost/);
  const { audit } = await tables();
  expect(JSON.stringify(audit)).not.toMatch(/SECRET|4711/);
  expect(audit[0].changes.changes).toContainEqual(
    expect.objectContaining({ path: ['delivery', 'doorCode'], $redacted: true }),
  );
});

test("a client chooses no id, and takes no other order's line", async () => {
  await edit({ lines: [{ id: 1 }, { id: 2 }, { id: 99, sku: 'ink' }, { id: cup.id, sku: 'mug' }] });
  const { lines } = await tables();
  expect(lines.slice(0, 3)).toEqual(first.lines);
  expect(lines.slice(3).map(({ id, sku }) => [id, sku])).toEqual([
    [4, 'ink'],
    [5, 'mug'],
  ]);
});

test.each([
  ['nothing', {}],
  ['what is stored', { status: 'draft', delivery: { city: 'Oslo' }, lines: [{ id: 2, qty: 1 }, { id: 1 }] }],
])('a body with %s writes nothing', async (_, body) => {
  expect((await edit(body)).status).toBe(200);
  expect(await tables()).toEqual(first);
});

test.each([
  ['a status that there is not', { status: 'bogus', note: 'a' }, 'CONVERT', [['status']]],
  ['several bad fields', { status: null, shippedAt: 'soon' }, 'CONVERT', [['status'], ['shippedAt']]],
  ['a bad part of JSON', { delivery: { city: '' } }, 'CONVERT', [['delivery', 'city']]],
  ['a new line without its sku', { lines: [{ qty: 2 }] }, 'CONVERT', [['lines', 0, 'sku']]],
  ['a number that is too large', { lines: [{ id: 1, qty: 2 ** 31 }] }, 'CONVERT', [['lines', 0, 'qty']]],
  ['the cost of a line', { lines: [{ id: 1, cost: 0 }] }, 'UNKNOWN_FIELD', [['lines', 0, 'cost']]],
  ['that of a new line', { lines: [{ sku: 'ink', cost: 0 }] }, 'UNKNOWN_FIELD', [['lines', 0, 'cost']]],
  ['another order for a line', { lines: [{ id: 1, orderId: 2 }] }, 'UNKNOWN_FIELD', [['lines', 0, 'orderId']]],
  ['the id and the version', { id: 2, version: 9 }, 'UNKNOWN_FIELD', [['id'], ['version']]],
  ['a line twice', { lines: [{ id: 1 }, { id: 1 }] }, 'AMBIGUOUS', [['lines', 1]]],
  ['a list', [], 'CONVERT', [[]]],
])('%s is refused', async (_, body, code, paths) => {
  const response = await edit(body);
  const { issues } = await response.json();
  expect([response.status, issues[0].code, issues.map(({ path }) => path)]).toEqual([422, code, paths]);
  expect(await tables()).toEqual(first);
});

test.each([
  ['an old version', 412, () => edit({ note: 'a' }, 7)],
  ['no version', 412, () => edit({ note: 'a' }, 0)],
  ['no JSON', 400, () => request('PATCH', '1', 1, '{')],
  ['an order that there is not', 404, () => request('PATCH', '9', 1, '{}')],
  ['text that PostgreSQL refuses', 422, () => edit({ note: 'a', lines: [{ sku: '\0' }] })],
  ['undoing what was never done', 404, () => undo(2, 1)],
])('%s is %i', async (_, status, send) => {
  expect((await send()).status).toBe(status);
  expect(await tables()).toEqual(first);
});

test('of two edits of one version, one wins', async () => {
  const responses = await Promise.all([edit({ note: 'a' }), edit({ note: 'b' })]);
  expect(responses.map(({ status }) => status).sort()).toEqual([200, 412]);
});

test('undo brings back all but the secret, and keeps a later edit', async () => {
  await edit(everything);
  await edit({ delivery: { city: 'Bergen' }, lines: [{ id: 2 }, { id: 4 }, { sku: 'nib' }] }, 2);
  expect((await undo(2, 3)).status).toBe(200);
  const { orders, lines, audit } = await tables();
  const delivery = { city: 'Bergen', zip: '0150', doorCode: 'SECRET' };
  expect(orders[0]).toEqual({ ...first.orders[0], version: 4, delivery });
  expect(lines).toEqual([pen, pad, cup, expect.objectContaining({ sku: 'nib' })]);
  expect(audit.map(({ version }) => version)).toEqual([2, 3, 4]);
});

test('undo does not overwrite a later edit of the same field', async () => {
  await edit({ note: 'a', status: 'paid' });
  await edit({ note: 'b' }, 2);
  const edited = await tables();
  expect((await undo(2, 3)).status).toBe(409);
  expect(await tables()).toEqual(edited);
});
