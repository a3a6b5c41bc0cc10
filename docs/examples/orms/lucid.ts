// A body goes into a row of Lucid.
import { BaseModel, column } from '@adonisjs/lucid/orm';
import { copy } from 'deepsmith';

class User extends BaseModel {
  declare age: number;
  declare role: string;
}
// As `@column()` does.
for (const name of ['age', 'role']) column()(User.prototype, name);
// As `findOrFail` returns it.
const user = User.$createFromAdapterResult({ age: 30, role: 'member' }) as User;

copy({ age: '31', role: 'admin', $attributes: { role: 'admin' } }, user, { ignore: 'role' });
user.$dirty; // => { age: 31 }
