// A body goes into an entity of TypeORM.
import { copy } from 'deepsmith';
import { DataSource, EntitySchema } from 'typeorm';

class User {
  id = 1;
  age = 30;
  role = 'member';
}
const schema = new EntitySchema<User>({
  name: 'User',
  target: User,
  columns: { id: { type: Number, primary: true }, age: { type: Number }, role: { type: String } },
});
const source = await new DataSource({ type: 'sqljs', entities: [schema], synchronize: true }).initialize();
const users = source.getRepository(User);
await users.save(new User());

const user = await users.findOneByOrFail({ id: 1 });
await users.save(copy({ age: '31', role: 'admin' }, user, { ignore: ['id', 'role'] }));
const saved = await users.find();
saved[0]; // => { id: 1, age: 31, role: 'member' }
