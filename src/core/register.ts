import type { Extensions } from './extensions.js';
import { aFunction, checkOptions, extensions } from './options.js';
import { registry, withRegistered } from './registry.js';

function activate(registrations: Extensions[]): void {
  const active = registrations.reduceRight<Extensions>(
    (older, newer) => ({
      converters: withRegistered(newer.converters, older.converters),
      copiers: withRegistered(newer.copiers, older.copiers),
      cloners: withRegistered(newer.cloners, older.cloners),
      comparers: withRegistered(newer.comparers, older.comparers),
      stringify: newer.stringify ?? older.stringify,
    }),
    {},
  );
  Object.assign(registry(), { registrations, active });
}

/**
 * Adds process-wide extensions, and returns a function that removes them. A call's own extensions are
 * asked first, then the newest registration.
 *
 * @example
 * const unregister = register({ comparers: [byMethod('equals')] });
 * unregister();
 */
export function register(added: Extensions): () => void {
  checkOptions(added, {
    converters: extensions('convert'),
    copiers: extensions('copy'),
    cloners: extensions('clone'),
    comparers: extensions('equal'),
    stringify: aFunction,
  });
  const registration = { ...added };
  activate([registration, ...registry().registrations]);
  return () => activate(registry().registrations.filter((each) => each !== registration));
}
