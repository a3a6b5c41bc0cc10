import { cloneRecords, equalRecords } from './by-hand.js';
import { records } from './documents.js';
import { MAPPING_CONTENDERS } from './mapping.js';
import { OPTION_CONTENDERS } from './options.js';

const from =
  (name, pick = (module) => module.default) =>
  async () =>
    pick(await import(name));
const ours = (pick) => from('deepsmith', pick);
const lite = (name) => from('deepsmith/lite', (module) => module[name]);
const onlyRecords = (load) => Object.assign(load, { only: '1,000 records' });

const TREE = { references: 'tree', symbols: false };

class Address {
  street = '';
  city = '';
  zip = '';
}
class Order {
  id = 0;
  total = 0;
  paid = false;
}
class Item {
  id = 0;
  name = '';
  email = '';
  active = false;
  score = 0;
  tags = [];
  address = null;
  orders = [];
}

/** For each job and contender, a function that loads it. */
export const CONTENDERS = {
  ...MAPPING_CONTENDERS,
  ...OPTION_CONTENDERS,
  clone: {
    ours: ours(({ clone }) => clone),
    'ours, tree': ours(({ createClone }) => createClone(TREE)),
    'ours, sample': ours(({ createClone }) => createClone({ ...TREE, sample: records(1) })),
    lite: lite('clone'),
    'fast-copy': from('fast-copy', ({ copy }) => copy),
    'es-toolkit': from('es-toolkit', ({ cloneDeep }) => cloneDeep),
    'lodash.clonedeepwith': from('lodash.clonedeepwith'),
    structuredClone: () => structuredClone,
    rfdc: from('rfdc', (module) => module.default()),
    klona: from('klona', ({ klona }) => klona),
    'by hand': onlyRecords(() => cloneRecords),
  },
  equal: {
    ours: ours(({ equal }) => equal),
    'ours, no symbols': ours(({ createEqual }) => createEqual({ symbols: false })),
    'ours, sample': ours(({ createEqual }) => createEqual({ symbols: false, sample: records(1) })),
    lite: lite('equal'),
    'fast-equals circular': from('fast-equals', ({ circularDeepEqual }) => circularDeepEqual),
    isDeepStrictEqual: from('node:util', ({ isDeepStrictEqual }) => isDeepStrictEqual),
    'fast-deep-equal': from('fast-deep-equal'),
    'fast-equals': from('fast-equals', ({ deepEqual }) => deepEqual),
    'by hand': onlyRecords(() => equalRecords),
  },
  diff: {
    ours: ours(({ diff }) => diff),
    lite: lite('diff'),
    microdiff: from('microdiff'),
    'fast-json-patch': from('fast-json-patch', (module) => module.default.compare),
  },
  merge: {
    ours: ours(({ createMerge }) => createMerge({ ...TREE, strategies: 'slicecopyappend' })),
    '@fastify/deepmerge': from('@fastify/deepmerge', (module) => module.default()),
    'es-toolkit': from('es-toolkit', ({ toMerged }) => toMerged),
  },
  convert: {
    ours: ours(({ convert, defineFields }) => {
      defineFields(Item, { address: { type: Address }, orders: { type: [Order] } });
      return (rows) => convert(rows, [Item]);
    }),
    createConvert: ours(({ createConvert, defineFields }) => {
      defineFields(Item, { address: { type: Address }, orders: { type: [Order] } });
      return createConvert([Item]);
    }),
    Zod: from('zod', ({ z }) => {
      const [text, number, flag] = [z.string(), z.number(), z.boolean()];
      const address = z.object({ street: text, city: text, zip: text });
      const orders = z.array(z.object({ id: number, total: number, paid: flag }));
      const item = z.object({
        id: number,
        name: text,
        email: text,
        active: flag,
        score: number,
        tags: z.array(text),
        address,
        orders,
      });
      const schema = z.array(item);
      return Object.assign((rows) => schema.parse(rows), { makesNoInstances: true });
    }),
    'class-transformer': async () => {
      await import('reflect-metadata');
      const { plainToInstance, Type } = await import('class-transformer');
      Type(() => Address)(Item.prototype, 'address');
      Type(() => Order)(Item.prototype, 'orders');
      return (rows) => plainToInstance(Item, rows);
    },
  },
  keyed: {
    ours: ours(({ createDiff, patch }) => Object.assign(createDiff({ key: 'id' }), { patch })),
    jsondiffpatch: from('jsondiffpatch', ({ create }) => {
      const differ = create({ objectHash: (item) => item.id });
      return Object.assign((a, b) => differ.diff(a, b), { patch: (value, delta) => differ.patch(value, delta) });
    }),
  },
};

const SAFE_CLONERS = ['fast-copy', 'es-toolkit', 'lodash.clonedeepwith', 'structuredClone'];
const BARE_CLONERS = ['rfdc', 'klona'];
const BARE_COMPARERS = ['fast-deep-equal', 'fast-equals'];
const only = '1,000 records';

/** The rows of the table. An aside is not like for like, and is there to be known. */
export const ROWS = [
  { title: '`clone`', job: 'clone', ours: 'ours', peers: SAFE_CLONERS },
  { title: '`clone`, tree, no symbols', job: 'clone', ours: 'ours, tree', peers: BARE_CLONERS },
  { title: '`clone`, the same with `sample`', job: 'clone', ours: 'ours, sample', peers: BARE_CLONERS, only },
  { title: '`equal`', job: 'equal', ours: 'ours', peers: ['fast-equals circular', 'isDeepStrictEqual'] },
  { title: '`equal`, no symbols', job: 'equal', ours: 'ours, no symbols', peers: BARE_COMPARERS },
  {
    title: '`equal`, the same with `sample`',
    job: 'equal',
    ours: 'ours, sample',
    peers: BARE_COMPARERS,
    only,
  },
  { title: '`diff`, a few edits', job: 'diff', ours: 'ours', peers: ['microdiff', 'fast-json-patch'] },
  {
    title: '`merge`, tree, no symbols, append',
    job: 'merge',
    ours: 'ours',
    peers: ['@fastify/deepmerge', 'es-toolkit'],
  },
  { title: '`convert` into nested classes', job: 'convert', ours: 'ours', peers: ['class-transformer'] },
  { title: '`createConvert`, the same', job: 'convert', ours: 'createConvert', peers: ['class-transformer'] },
  {
    title: '`createConvert` against a schema, on rows',
    job: 'convert',
    ours: 'createConvert',
    peers: ['Zod'],
    isAside: true,
  },
  { title: '`clone` against peers that skip cycles', job: 'clone', ours: 'ours', peers: BARE_CLONERS, isAside: true },
  { title: '`equal` against peers that skip cycles', job: 'equal', ours: 'ours', peers: BARE_COMPARERS, isAside: true },
  {
    title: '`clone` with `sample` against the limit',
    job: 'clone',
    ours: 'ours, sample',
    peers: ['by hand'],
    only,
    isAside: true,
  },
  {
    title: '`equal` with `sample` against the limit',
    job: 'equal',
    ours: 'ours, sample',
    peers: ['by hand'],
    only,
    isAside: true,
  },
];

/** The rows of `deepsmith/lite`, whose peers also skip cycles and symbols. */
export const LITE_ROWS = [
  { title: '`clone`', job: 'clone', ours: 'lite', peers: BARE_CLONERS },
  { title: '`equal`', job: 'equal', ours: 'lite', peers: BARE_COMPARERS },
  { title: '`diff`, a few edits', job: 'diff', ours: 'lite', peers: ['microdiff', 'fast-json-patch'] },
].map((row) => ({ ...row, title: `lite ${row.title}` }));
