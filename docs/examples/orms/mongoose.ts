// A body goes into a document of Mongoose.
import { copy } from 'deepsmith';
import { model, Schema } from 'mongoose';

const User = model('User', new Schema({ role: String, prefs: { mail: { news: Boolean } } }));
// As `findById` returns it.
const user = User.hydrate({ _id: 'a'.repeat(24), role: 'member', prefs: { mail: { news: true } } });

copy({ prefs: { mail: { news: 'no' } }, role: 'admin' }, user, { ignore: ['_id', 'role'] });
user.getChanges(); // => { $set: { 'prefs.mail.news': false } }
