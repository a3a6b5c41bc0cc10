import { shows } from '../objects.js';
import { isPrefixed } from '../reflection.js';
import { accessorsOf } from './accessors.js';
import type { Store } from './adapter.js';
import { namesIn } from './bags.js';
import { isViewOfStore } from './mongoose.js';

// The ORMs whose instances say what they are by their own keys, whatever a subclass, a spy or a build has changed.

/** The keys beside a store that is made from a schema. `_id` is data wherever it stands. */
export function isSchemaBookkeeping(_: unknown, key: PropertyKey): boolean {
  return isPrefixed(key) ? key !== '_id' : key === 'isNewRecord' || key === 'uniqno';
}

const LUCID_KEYS = /^(\$|(model(Options|Trx)|transactionListener|fillInvoked|cachedGetters|forceUpdate)$)/;

function lucidColumns(model: object): PropertyKey[] {
  const Class = model.constructor as unknown as Record<string, Map<string, unknown> | undefined>;
  return [Class.$columnsDefinitions, Class.$relationsDefinitions].flatMap((table) => namesIn(table) ?? []);
}

/** The store of a row of Sequelize, Mongoose or Lucid. */
export function ormStore(instance: object): Store | undefined {
  const has = (...keys: string[]): boolean => keys.every((key) => Object.hasOwn(instance, key));
  if (isViewOfStore(instance))
    return { hasSchema: true, keys: [], isBookkeeping: (view, key) => isPrefixed(key) && !shows(view, key) };
  if (has('$attributes', '$preloaded')) {
    const isBookkeeping = (_: unknown, key: PropertyKey): boolean => LUCID_KEYS.test(String(key));
    return {
      hasSchema: true,
      keys: ['$attributes', '$preloaded'],
      isBookkeeping,
      isProxied: true,
      columns: lucidColumns,
    };
  }
  const key = has('dataValues', '_previousDataValues') ? 'dataValues' : has('_doc', '$__') && '_doc';
  if (!key) return undefined;
  const generated = accessorsOf(instance).flatMap(({ name, isNameless }) =>
    isNameless && name[0] !== '$' ? name : [],
  );
  return { hasSchema: true, keys: [key], isBookkeeping: isSchemaBookkeeping, generated };
}
