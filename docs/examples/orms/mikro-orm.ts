// A body goes into an entity of MikroORM.
import { EntitySchema, MikroORM } from '@mikro-orm/libsql';
import { copy, toPlain } from 'deepsmith';

class User {
  id = 1;
  age = 30;
  role = 'member';
}
const schema = new EntitySchema({
  class: User,
  properties: { id: { type: 'number', primary: true }, age: { type: 'number' }, role: { type: 'string' } },
});
const orm = await MikroORM.init({ entities: [schema], dbName: ':memory:' });
await orm.schema.createSchema();
await orm.em.fork().persist(new User()).flush();

const em = orm.em.fork();
copy({ age: '31', role: 'admin' }, await em.findOneOrFail(User, 1), { ignore: ['id', 'role'] });
await em.flush();
const saved = await orm.em.fork().findOneOrFail(User, 1);
toPlain(saved); // => { id: 1, age: 31, role: 'member' }
await orm.close();
