// A Firestore document's references and sentinels reach the write as themselves.
import { initializeApp } from '@firebase/app';
import { doc, getFirestore, increment } from '@firebase/firestore';
import { changeset, merge } from 'deepsmith';

const db = getFirestore(initializeApp({ projectId: 'demo' }));
// As `snapshot.data()` returns it.
const post = { title: 'Hello', owner: doc(db, 'users/ann'), views: 1 };
const edit = { owner: doc(db, 'users/bob'), views: increment(1) };

const whole = { instances: 'whole' } as const;
// The argument of `updateDoc`.
const fields = changeset(post, merge(post, edit, whole), whole);
Object.keys(fields); // => ['owner', 'views']
fields.owner === edit.owner; // => true
