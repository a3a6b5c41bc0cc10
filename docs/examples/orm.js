// Writes only the changed columns to an embedded PostgreSQL: a plain row with Drizzle, then a model with Sequelize.
// An audit table keeps the edits of the row, which are then undone. Run it with `node docs/examples/orm.js`.
import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import { changeset, copy, diff, invert, merge, parseChanges, patch, stringifyChanges } from 'deepsmith';
import { eq } from 'drizzle-orm';
import { boolean, integer, jsonb, pgTable, text, timestamp } from 'drizzle-orm/pg-core';
import { drizzle } from 'drizzle-orm/pglite';
import { DataTypes, Sequelize } from 'sequelize';

const users = pgTable('users', {
  id: integer().primaryKey(),
  name: text(),
  bio: text(),
  credits: integer(),
  active: boolean(),
  seen: timestamp({ withTimezone: true }),
  settings: jsonb(),
  tags: text().array(),
});

const client = new PGlite();
await client.exec(`
  create table users (id integer primary key, name text, bio text, credits integer, active boolean,
    seen timestamptz, settings jsonb, tags text[]);
  create table audit (id serial primary key, user_id integer, changes jsonb);
  insert into users values (1, 'Ann', 'Hello', 5, true, '2024-03-05 14:30+00', '{"theme": "dark", "size": 12}', '{a,b}');
`);
const logQuery = (sql, parameters) => sql.startsWith('update') && console.log(`  ${sql} ${JSON.stringify(parameters)}`);
const db = drizzle(client, { logger: { logQuery } });

async function load(id) {
  const [row] = await db.select().from(users).where(eq(users.id, id));
  return row;
}

async function write(loaded, edited) {
  const fields = changeset(loaded, edited);
  if (Object.keys(fields).length > 0) await db.update(users).set(fields).where(eq(users.id, loaded.id));
}

async function save(id, update) {
  console.log(`save ${JSON.stringify(update)}`);
  const loaded = await load(id);
  const edited = merge(loaded, update, { coerce: true, unknown: 'error', ignore: 'id', fields: { tags: 'slicecopy' } });
  await write(loaded, edited);
  const changes = diff(loaded, edited);
  if (changes.length === 0) return;
  await client.query('insert into audit (user_id, changes) values ($1, $2::text::jsonb)', [
    id,
    stringifyChanges(changes),
  ]);
}

async function undoAll(id) {
  console.log('undo');
  const { rows } = await client.query('select changes::text from audit where user_id = $1 order by id', [id]);
  const loaded = await load(id);
  await write(loaded, patch(loaded, invert(rows.flatMap(({ changes }) => parseChanges(changes)))));
}

await save(1, { name: 'Ann', bio: '', credits: '0', active: 'false' });
await save(1, { seen: '2024-03-06 09:00:00+01', settings: { size: 14 }, tags: ['b'] });
await save(1, { id: 2, credits: 0, seen: '2024-03-06T08:00:00Z', settings: { theme: 'dark' }, tags: ['b'] });
console.log(`row ${JSON.stringify(await load(1))}`);
await undoAll(1);

const server = new PGLiteSocketServer({ db: client, host: '127.0.0.1', port: 0 });
await server.start();
const sequelize = new Sequelize(`postgres://postgres@${server.getServerConn()}/postgres`, {
  pool: { max: 1 },
  logging: (sql) => sql.includes('UPDATE') && console.log(`  ${sql.slice(sql.indexOf('UPDATE'))}`),
});
const columns = { name: DataTypes.TEXT, credits: DataTypes.INTEGER, settings: DataTypes.JSONB };
const User = sequelize.define('user', columns, { timestamps: false });

const body = { name: 'Ann', settings: { theme: 'light' }, credits: 99, dataValues: { credits: 99 } };
console.log(`save ${JSON.stringify(body)}`);
await copy(body, await User.findByPk(1), { ignore: 'credits' }).save();
await sequelize.close();
await server.stop();

console.log(JSON.stringify(await db.select().from(users)));
await client.close();
