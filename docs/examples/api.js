// A PATCH API for orders on Hono, Drizzle and an embedded PostgreSQL. Run it with `node docs/examples/api.js`, then:
//   curl localhost:3000/orders/1
//   curl localhost:3000/orders/1 -X PATCH -H 'If-Match: "1"' -d '{"status":"paid","lines":[{"id":2,"qty":5},{"sku":"ink"}]}'
//   curl localhost:3000/orders/1/undo/2 -X POST -H 'If-Match: "2"'
// It has no login. Put your own in front of it.
import { PGlite } from '@electric-sql/pglite';
import { serve } from '@hono/node-server';
import {
  changeset,
  clone,
  createMerge,
  DeepError,
  diff,
  diffRows,
  equal,
  invert,
  parseChanges,
  patch,
  redactChanges,
  stringifyChanges,
} from 'deepsmith';
import { and, eq, sql } from 'drizzle-orm';
import { integer, jsonb, pgEnum, pgTable, serial, text, timestamp } from 'drizzle-orm/pg-core';
import { drizzle } from 'drizzle-orm/pglite';
import { createInsertSchema, createSelectSchema } from 'drizzle-zod';
import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { z } from 'zod';

const status = pgEnum('status', ['draft', 'paid', 'shipped']);
const orders = pgTable('orders', {
  id: serial().primaryKey(),
  version: integer().notNull(),
  status: status().notNull(),
  note: text(),
  shippedAt: timestamp('shipped_at', { withTimezone: true }),
  delivery: jsonb().notNull(),
});
const lines = pgTable('lines', {
  id: serial().primaryKey(),
  orderId: integer('order_id').notNull(),
  sku: text().notNull(),
  qty: integer().notNull(),
  cost: integer(),
});
const audit = pgTable('audit', { orderId: integer('order_id'), version: integer(), changes: jsonb() });

export const client = new PGlite();
await client.exec(`
  create type status as enum ('draft', 'paid', 'shipped');
  create table orders (id serial primary key, version integer not null, status status not null, note text,
    shipped_at timestamptz, delivery jsonb not null);
  create table lines (id serial primary key, order_id integer not null references orders, sku text not null,
    qty integer not null, cost integer);
  create table audit (order_id integer references orders, version integer, changes jsonb, primary key (order_id, version));
  insert into orders (version, status, note, delivery)
    values (1, 'draft', 'Ring twice', '{"city": "Oslo", "zip": "0150", "doorCode": "4711"}');
  insert into lines (order_id, sku, qty, cost) values (1, 'pen', 2, 30), (1, 'pad', 1, 45);
`);
const db = drizzle(client);

// The schema says what an order must be after an edit. What it leaves out, such as a line's cost, cannot be written.
const Instant = z.union([z.date(), z.iso.datetime({ offset: true }).transform((iso) => new Date(iso))]);
const Delivery = z.object({ city: z.string().min(1), zip: z.string(), doorCode: z.string().nullish() });
const Line = createInsertSchema(lines, { qty: (qty) => qty.positive() }).pick({ id: true, sku: true, qty: true });
const Editable = createSelectSchema(orders, { shippedAt: Instant.nullable(), delivery: Delivery })
  .pick({ status: true, note: true, shippedAt: true, delivery: true })
  .extend({ lines: z.array(Line.extend({ qty: Line.shape.qty.default(1) })) });

// An id finds one of this order's lines. It is never written, so a new line gets its own from the database.
const edit = createMerge({ schema: Editable, fields: { lines: { key: 'id' } }, ignore: 'lines.id' });

const SECRETS = ['delivery.doorCode'];
const HIDDEN = [...SECRETS, 'lines.cost', 'lines.orderId'];

async function load(tx, id) {
  const [order] = await tx.select().from(orders).where(eq(orders.id, id)).for('update');
  if (!order) throw new HTTPException(404, { message: 'There is no such order.' });
  return { ...order, lines: await tx.select().from(lines).where(eq(lines.orderId, id)).orderBy(lines.id) };
}

/** Writes only what differs, and notes it in the audit table. */
async function save(tx, loaded, edited) {
  if (equal(loaded, edited, { key: 'id', arrays: 'unordered' })) return loaded;
  const { id } = loaded;
  const version = loaded.version + 1;
  const columns = changeset(loaded, edited, { ignore: 'lines' });
  await tx
    .update(orders)
    .set({ ...columns, version })
    .where(eq(orders.id, id));

  const { added, removed, changed } = diffRows(loaded.lines, edited.lines, { key: 'id' });
  for (const line of removed) await tx.delete(lines).where(eq(lines.id, line.id));
  for (const { before, fields } of changed) await tx.update(lines).set(fields).where(eq(lines.id, before.id));
  for (const line of added) await tx.insert(lines).values({ ...line, orderId: id });

  // The new lines have their ids only now.
  const saved = await load(tx, id);
  const changes = diff(loaded, saved, { key: 'id', keyedPaths: true, ignore: 'version' });
  const entry = stringifyChanges(redactChanges(changes, SECRETS));
  await tx.insert(audit).values({ orderId: id, version, changes: sql`${entry}::text::jsonb` });
  return saved;
}

/** The changes that take back the edit that made a version. The audit table has no secret, so those stay as they are. */
async function undoing(tx, id, version) {
  const [entry] = await tx
    .select({ text: sql`${audit.changes}::text` })
    .from(audit)
    .where(and(eq(audit.orderId, id), eq(audit.version, version)));
  if (!entry) throw new HTTPException(404, { message: 'No edit has made that version.' });
  return invert(parseChanges(entry.text).filter((change) => !change.$redacted));
}

function send(c, order) {
  return c.json(clone(order, { ignore: HIDDEN }), 200, { ETag: `"${order.version}"` });
}

/** Changes an order in one transaction, if the client has seen its latest version. */
async function change(c, makeEdited) {
  const saved = await db.transaction(async (tx) => {
    const loaded = await load(tx, Number(c.req.param('id')));
    if (c.req.header('If-Match') !== `"${loaded.version}"`)
      throw new HTTPException(412, { message: 'Load the order again, and send its ETag as If-Match.' });
    return save(tx, loaded, await makeEdited(loaded, tx));
  });
  return send(c, saved);
}

const app = new Hono();

app.get('/orders/:id{\\d{1,9}}', async (c) => send(c, await load(db, Number(c.req.param('id')))));

app.patch('/orders/:id{\\d{1,9}}', async (c) => {
  const body = await c.req.json().catch(() => {
    throw new HTTPException(400, { message: 'The body is no JSON.' });
  });
  return change(c, (order) => edit(order, body));
});

app.post('/orders/:id{\\d{1,9}}/undo/:version{\\d{1,9}}', (c) =>
  change(c, async (order, tx) => patch(order, await undoing(tx, order.id, Number(c.req.param('version'))))),
);

app.onError((error, c) => {
  if (error instanceof HTTPException) return error.getResponse();
  if (error instanceof DeepError) {
    // The message of a conflict quotes stored values, which the client may not see.
    if (error.code === 'CONFLICT') return c.text('A later edit has changed the same field.', 409);
    return c.json({ issues: error.issues }, 422);
  }
  // Class 22 is data that PostgreSQL cannot hold, such as text with a NUL in it.
  if (error.cause?.code?.startsWith('22')) return c.text('The database cannot store one of the values.', 422);
  console.error(error);
  return c.text('Something went wrong.', 500);
});

export const server = serve(
  { fetch: app.fetch, hostname: '127.0.0.1', port: Number(process.env.PORT ?? 3000) },
  ({ port }) => console.log(`Listening on http://127.0.0.1:${port}/orders/1`),
);
