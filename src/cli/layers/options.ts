import type { Copier, CopyOptions } from 'deepsmith';
import { groupBy } from '../data/groups.js';
import { keyOf } from '../data/item-keys.js';
import { pathText } from '../data/values.js';
import { fingerprint } from '../edit/pairing.js';
import { asYaml12 } from '../edit/respell.js';
import { printJsonValue } from '../formats/json-printer.js';
import { Trouble } from '../trouble.js';

/** The strategy for each word of `--arrays`. */
export const ARRAY_STRATEGIES = { replace: 'slicecopy', union: 'slicemerge', append: 'slicecopyappend' } as const;

/** The flags that say how a layer's lists are merged. */
export interface ListFlags {
  arrays?: keyof typeof ARRAY_STRATEGIES;
  key?: string[];
}

/** The first of the keys that an item has, with its name. */
export function namedKeyOf(item: unknown, names: string[] = []): [name: string, key: unknown] | undefined {
  return names.map((name): [string, unknown] => [name, keyOf(item, name)]).find(([, key]) => key !== undefined);
}

/** Refuses a layer's item whose key does not tell which item it is for. */
function checkKeys(layer: unknown[], base: unknown[], names: string[], path: readonly unknown[]): void {
  const places = [layer, base].map((items) =>
    groupBy(items.keys(), (index) => fingerprint(namedKeyOf(items[index], names))),
  );
  for (const [print, [first]] of places[0]) {
    const side = places.findIndex((found) => (found.get(print)?.length ?? 0) > 1);
    const [name, key] = namedKeyOf(layer[first], names) ?? [];
    if (side < 0 || !name) continue;
    const items = places[side]
      .get(print)
      ?.slice(0, 10)
      .map((index) => pathText([...path, index]));
    throw new Trouble(
      `${items?.join(' and ')} of the ${side ? 'base' : 'layer'} share ${name} ${printJsonValue(asYaml12(key), true)}; ` +
        `give a key that tells them apart, such as --key kind,${name}`,
    );
  }
}

/**
 * Items with a key are merged into their twins. A list in which no item has one follows `--arrays`. With `keepsItems`, the
 * root loses none of its items.
 */
export function mergeOptions({ key: names, arrays }: ListFlags, keepsItems?: boolean): CopyOptions {
  if (!names) return { strategies: ARRAY_STRATEGIES[arrays ?? 'replace'] };
  const key = (item: unknown): unknown => namedKeyOf(item, names);
  const keyless: Copier = {
    match({ source, target, path }) {
      if (!Array.isArray(source) || !Array.isArray(target)) return false;
      if (!source.some(key)) return arrays !== 'union';
      checkKeys(source, target, names, path);
      return false;
    },
    copy(source: unknown[], target: unknown[]) {
      if (arrays !== 'append') target.length = 0;
      for (const item of source) target.push(item);
    },
  };
  const strategies = arrays === 'replace' ? 'slicesync' : 'slicemerge';
  return {
    fields: { '**': { key }, ...(keepsItems && { '*': strategies }) },
    copiers: [keyless],
    strategies: keepsItems ? 'slicemerge' : strategies,
  };
}
