import { type Copier, type CopyOptions, get, mergeAll } from 'deepsmith';
import { readSpelt } from '../data/numbers.js';
import { isFields } from '../data/values.js';
import { edit } from '../edit/edit.js';
import { encodeText } from '../files/encoding.js';
import { readFiles } from '../files/read.js';
import { deliver, destinationOf, type OutputOptions } from '../files/write.js';
import type { FormatName } from '../formats/choose.js';
import { STATUS, Trouble } from '../trouble.js';

/** The strategy for each word of `--arrays`. */
export const ARRAY_STRATEGIES = { replace: 'slicecopy', union: 'slicemerge', append: 'slicecopyappend' } as const;

/** The options of `deepsmith merge`. */
export interface MergeFlags extends OutputOptions {
  arrays?: keyof typeof ARRAY_STRATEGIES;
  key?: string[];
  input?: FormatName;
}

/** Items with a key are merged into their twins. A list in which no item has one follows `--arrays`. */
function keyedOptions(names: string[], arrays: MergeFlags['arrays']): CopyOptions {
  const keyOf = (item: unknown): unknown =>
    isFields(item)
      ? names
          .map((name) => [name, Object.hasOwn(item, name) ? item[name] : get(item, name)])
          .find(([, value]) => value !== undefined && value !== null)
      : undefined;
  const keyless: Copier = {
    match: ({ source, target }) =>
      arrays !== 'union' && Array.isArray(source) && Array.isArray(target) && !source.some(keyOf),
    copy(source: unknown[], target: unknown[]) {
      if (arrays !== 'append') target.length = 0;
      for (const item of source) target.push(item);
    },
  };
  return {
    fields: { '**': { key: keyOf } },
    copiers: [keyless],
    strategies: arrays === 'replace' ? 'slicesync' : 'slicemerge',
  };
}

/** Writes the first file with the others merged into it. */
export async function mergeCommand(paths: string[], flags: MergeFlags): Promise<number> {
  const destination = destinationOf(flags, paths[0]);
  const [base, ...layers] = await readFiles(paths, flags.input, { number: readSpelt });
  // A layer with nothing in it, as YAML allows, changes nothing.
  const values = [base, ...layers]
    .map(({ root }) => root.value)
    .filter((value, index) => value !== null || index === 0);
  const misfit = layers.find(
    ({ root: { value } }) => value !== null && Array.isArray(value) !== Array.isArray(values[0] ?? value),
  );
  if (misfit) throw new Trouble(`only one of ${base.name} and ${misfit.name} holds a list, so they cannot be merged`);
  const options = flags.key
    ? keyedOptions(flags.key, flags.arrays)
    : { strategies: ARRAY_STRATEGIES[flags.arrays ?? 'replace'] };
  const { text, encoding } = edit(
    base,
    mergeAll(values, { ...options, references: 'tree', symbols: false }),
    flags.key,
  );
  deliver(destination, encodeText(text, encoding));
  return STATUS.same;
}
