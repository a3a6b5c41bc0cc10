// The calls that the manual teaches, each on one record of ten fields.
import { isDeepStrictEqual } from 'node:util';

class Address {
  street = '';
  city = '';
  zip = '';
}
class User {
  id = 0;
  name = '';
  email = '';
  bio = 'none';
  role = 'member';
  age = 0;
  active = false;
  born = new Date(0);
  tags = [];
  address = null;
}
/** A setter is a surprise to the lane, so a body with a password goes to the general engine. */
class Account extends User {
  hash = '';
  set password(text) {
    this.hash = `#${text}`;
  }
}

const parsed = (value) => JSON.parse(JSON.stringify(value));
const address = { street: '1 Main Street', city: 'Oslo', zip: '0150' };
const shared = { id: 7, email: 'ann@example.com', active: true, tags: ['a', 'b'], address };
const born = new Date('2000-01-02');

/** A rename, an empty and an ignored field, text for a number and for a Date, and a nested instance. */
const request = parsed({ ...shared, user_name: 'Ann', bio: '', role: 'admin', age: '24', born });

const stored = () => ({
  id: 7,
  name: 'Ann',
  email: 'ann@example.com',
  bio: 'Hello',
  role: 'member',
  age: 24,
  active: true,
  score: 1.5,
  tags: ['a', 'b'],
  address: { street: '1 Main Street', city: 'Oslo', zip: '0150' },
});

/** An update of a few fields, and one that a form sends whole. Each peer gives the same result for them as we do. */
const UPDATES = {
  'a few fields': parsed({ name: 'Bea', age: 25, active: true, address: { city: 'Bergen' } }),
  'every field': parsed({
    ...stored(),
    name: 'Bea',
    age: 25,
    tags: undefined,
    address: { ...address, city: 'Bergen' },
  }),
};

function isMapped(user) {
  const expected = { ...shared, name: 'Ann', bio: 'none', role: 'member', age: 24, born };
  return user.born instanceof Date && isDeepStrictEqual(parsed(user), parsed(expected));
}

const mapJob = { 'every field': () => [[request], (map) => isMapped(map(request))] };
const updateJob = Object.fromEntries(
  Object.entries(UPDATES).map(([name, body]) => {
    const expected = { ...stored(), name: 'Bea', age: 25, address: { ...address, city: 'Bergen' } };
    const record = stored();
    return [name, () => [[record, body], (apply) => isDeepStrictEqual(apply(record, body), expected)]];
  }),
);

/** Each body lacks another few of five optional fields. */
const OPTIONAL = ['id', 'email', 'active', 'bio', 'role'];
const partials = Array.from({ length: 20 }, (_, shape) =>
  parsed({ ...request, ...Object.fromEntries(OPTIONAL.flatMap((key, bit) => (shape & (1 << bit) ? [[key]] : []))) }),
);
const isPartlyMapped = (user, index) =>
  user.age === 24 && user.role === 'member' && user.address instanceof Address && user.id === (partials[index].id ?? 0);

const shapesJob = { 'every field': () => [[partials], (map) => map(partials).every(isPartlyMapped)] };

const withPassword = parsed({ ...request, password: 'secret' });
const setterJob = {
  'every field': () => [[withPassword], (map) => map(withPassword).hash === '#secret' && map(withPassword).age === 24],
};

export const MAPPING_JOBS = { map: mapJob, shapes: shapesJob, setter: setterJob, update: updateJob };

async function ours() {
  const deepsmith = await import('deepsmith');
  deepsmith.defineFields(User, { name: 'user_name', bio: 'omitempty', role: '-', address: { type: Address } });
  return deepsmith;
}

async function classTransformer() {
  await import('reflect-metadata');
  const library = await import('class-transformer');
  const { Exclude, Expose, Transform, Type } = library;
  const decorators = {
    name: Expose({ name: 'user_name' }),
    bio: Transform(({ value }) => value || 'none'),
    role: Exclude(),
    age: Type(() => Number),
    born: Type(() => Date),
    address: Type(() => Address),
  };
  for (const [name, decorate] of Object.entries(decorators)) decorate(User.prototype, name);
  return library;
}

async function zod() {
  const { z } = await import('zod');
  const text = z.string();
  const schema = z.object({
    id: z.number(),
    user_name: text,
    email: text,
    bio: text,
    age: z.coerce.number(),
    active: z.boolean(),
    born: z.coerce.date(),
    tags: z.array(text),
    address: z.object({ street: text, city: text, zip: text }),
  });
  return (body) => {
    const { id, user_name, email, bio, age, active, born, tags, address } = schema.parse(body);
    return { id, name: user_name, email, bio: bio || 'none', role: 'member', age, active, born, tags, address };
  };
}

function byHand(body) {
  const user = new User();
  user.id = body.id;
  user.name = body.user_name;
  user.email = body.email;
  if (body.bio) user.bio = body.bio;
  user.age = Number(body.age);
  user.active = body.active;
  user.born = new Date(body.born);
  user.tags = body.tags.slice();
  user.address = Object.assign(new Address(), body.address);
  return user;
}

/** What one would write in a recipe. */
function assignDeep(draft, body) {
  for (const key in body) {
    if (typeof body[key] === 'object') assignDeep(draft[key], body[key]);
    else draft[key] = body[key];
  }
}

const forEach = (map) => (bodies) => bodies.map((body) => map(body));
const using = (load, make) => async () => make(await load());
const peer = (name, make) =>
  using(
    () => import(name),
    (module) => make(module.default),
  );

export const MAPPING_CONTENDERS = {
  map: {
    copy: using(
      ours,
      ({ copy }) =>
        (body) =>
          copy(body, new User()),
    ),
    strict: using(
      ours,
      ({ copy }) =>
        (body) =>
          copy(body, new User(), { strict: true, ignore: 'createdAt' }),
    ),
    convert: using(
      ours,
      ({ convert }) =>
        (body) =>
          convert(body, User),
    ),
    createConvert: using(ours, ({ createConvert }) => createConvert(User)),
    plainToClassFromExist: using(
      classTransformer,
      ({ plainToClassFromExist }) =>
        (body) =>
          plainToClassFromExist(new User(), body),
    ),
    plainToInstance: using(
      classTransformer,
      ({ plainToInstance }) =>
        (body) =>
          plainToInstance(User, body),
    ),
    Zod: zod,
    'by hand': () => byHand,
  },
  shapes: {
    copy: using(ours, ({ copy }) => forEach((body) => copy(body, new User()))),
    createConvert: using(ours, ({ createConvert }) => forEach(createConvert(User))),
    plainToClassFromExist: using(classTransformer, ({ plainToClassFromExist }) =>
      forEach((body) => plainToClassFromExist(new User(), body)),
    ),
    plainToInstance: using(classTransformer, ({ plainToInstance }) => forEach((body) => plainToInstance(User, body))),
  },
  setter: {
    copy: using(
      ours,
      ({ copy }) =>
        (body) =>
          copy(body, new Account()),
    ),
    plainToClassFromExist: using(
      classTransformer,
      ({ plainToClassFromExist }) =>
        (body) =>
          plainToClassFromExist(new Account(), body),
    ),
  },
  update: {
    copy: using(
      ours,
      ({ copy }) =>
        (_, body) =>
          copy(body, stored()),
    ),
    omitEmpty: using(
      ours,
      ({ merge, presets }) =>
        (record, body) =>
          merge(record, body, presets.omitEmpty),
    ),
    inline: using(
      ours,
      ({ merge }) =>
        (record, body) =>
          merge(record, body, { ignore: ['id'], unknown: 'error', coerce: true }),
    ),
    'lodash merge': peer('lodash.merge', (merge) => (_, body) => merge(stored(), body)),
    'lodash merge into {}': peer('lodash.merge', (merge) => (record, body) => merge({}, record, body)),
    update: using(ours, ({ update }) => update),
    defu: using(
      () => import('defu'),
      ({ defu }) =>
        (record, body) =>
          defu(body, record),
    ),
    mutative: using(
      () => import('mutative'),
      ({ create }) =>
        (record, body) =>
          create(record, (draft) => assignDeep(draft, body)),
    ),
    deepmerge: peer('deepmerge', (merge) => (record, body) => merge(record, body)),
  },
};

const COPYING_PEERS = ['lodash merge into {}', 'deepmerge'];

export const MAPPING_ROWS = [
  {
    title: '`copy(body, new User())`, with rules',
    job: 'map',
    ours: 'copy',
    peers: ['plainToClassFromExist'],
  },
  { title: 'The same with `strict` and `ignore` inline', job: 'map', ours: 'strict', peers: ['plainToClassFromExist'] },
  { title: '`convert(body, User)`, the same', job: 'map', ours: 'convert', peers: ['plainToInstance'] },
  { title: '`createConvert(User)`, the same', job: 'map', ours: 'createConvert', peers: ['plainToInstance'] },
  { title: '`copy`, bodies of twenty shapes', job: 'shapes', ours: 'copy', peers: ['plainToClassFromExist'] },
  {
    title: '`createConvert`, bodies of twenty shapes',
    job: 'shapes',
    ours: 'createConvert',
    peers: ['plainToInstance'],
  },
  { title: '`copy` into a class with a setter', job: 'setter', ours: 'copy', peers: ['plainToClassFromExist'] },
  { title: '`copy` with rules against a schema', job: 'map', ours: 'copy', peers: ['Zod'] },
  { title: '`createConvert` against a schema', job: 'map', ours: 'createConvert', peers: ['Zod'] },
  { title: '`copy` with rules against the limit', job: 'map', ours: 'copy', peers: ['by hand'] },
  { title: '`createConvert` against the limit', job: 'map', ours: 'createConvert', peers: ['by hand'] },
  { title: '`copy(body, record)`, plain', job: 'update', ours: 'copy', peers: ['lodash merge'] },
  { title: '`merge` with `presets.omitEmpty`', job: 'update', ours: 'omitEmpty', peers: COPYING_PEERS },
  { title: '`merge` with inline options', job: 'update', ours: 'inline', peers: COPYING_PEERS },
  { title: '`update`', job: 'update', ours: 'update', peers: ['defu', 'mutative'] },
];
