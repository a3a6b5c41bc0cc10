// A row as Prisma returns it, edited without a schema.
import { Decimal } from 'decimal.js';
import { changeset, merge } from 'deepsmith';

const row = { id: 1n, price: new Decimal('1.5'), views: 7n, sold: null, tags: ['a'], reviews: [{ stars: 5 }] };
const body: unknown = { price: '1.50', views: '8', sold: '2024-03-05', tags: ['b'], reviews: [] };

const fields = { sold: { type: Date }, tags: 'slicecopy' };
// The `data` of `update`.
changeset(row, merge(row, body, { coerce: true, unknown: 'error', ignore: ['id', 'reviews'], fields }));
// => { views: 8n, sold: new Date('2024-03-05'), tags: ['b'] }
