import { type CopyOptions, mergeAll } from 'deepsmith';
import { asDocuments, isListOfDocuments } from '../data/documents.js';
import { readSpelt } from '../data/numbers.js';
import { edit } from '../edit/edit.js';
import { underYaml12 } from '../edit/respell.js';
import { encodeText } from '../files/encoding.js';
import { type DataFile, parseFile, readSources } from '../files/read.js';
import { deliver, destinationOf, type OutputOptions } from '../files/write.js';
import type { FormatName } from '../formats/choose.js';
import { documentsOf, intoDocuments, type MergeLayer } from '../layers/documents.js';
import { type ListFlags, mergeOptions } from '../layers/options.js';
import { STATUS, Trouble } from '../trouble.js';

/** The options of `deepsmith merge`. */
export interface MergeFlags extends OutputOptions, ListFlags {
  input?: FormatName;
}

/** The value of the first file after all layers. `base` is that file as it is edited. */
function mergeLayers(first: DataFile, base: DataFile, layers: DataFile[], flags: ListFlags): unknown {
  const optionsFor = (keepsItems?: boolean): CopyOptions => ({
    ...mergeOptions(flags, keepsItems),
    references: 'tree',
    symbols: !!base.format.isYaml,
  });
  const options = optionsFor();
  const merge: MergeLayer = (old, layer, keepsItems) => mergeAll([old, layer], keepsItems ? optionsFor(true) : options);
  const misfit = layers.find(
    ({ root }) => Array.isArray(root.value) !== Array.isArray(base.root.value ?? layers[0].root.value),
  );
  if (misfit && !isListOfDocuments(base))
    throw new Trouble(`only one of ${base.name} and ${misfit.name} holds a list, so they cannot be merged`);
  const isAllAlike = !isListOfDocuments(base) && layers.every(({ format }) => format.isYaml || !base.format.isYaml);
  if (isAllAlike)
    return mergeAll(
      [base, ...layers].map(({ root }) => root.value),
      options,
    );

  return layers.reduce((merged, layer) => {
    const documents = isListOfDocuments(base) && documentsOf(layer, first === base);
    const step = (old: unknown): unknown =>
      documents ? intoDocuments(old as unknown[], documents, layer.name, flags, merge) : merge(old, layer.root.value);
    return layer.format.isYaml ? step(merged) : underYaml12(merged, step, flags.key);
  }, base.root.value);
}

/** Writes the first file with the others merged into it. */
export async function mergeCommand(paths: string[], flags: MergeFlags): Promise<number> {
  const destination = destinationOf(flags, paths[0]);
  const sources = await readSources(paths, flags.input);
  const keepsBare = sources[0].format.isYaml;
  const [first, ...others] = sources.map((source, index) =>
    parseFile(source, source.format, { number: readSpelt, keepsBare, valuesOnly: index > 0 }),
  );
  // A layer with nothing in it, as YAML allows, changes nothing.
  const layers = others.filter(({ root }) => root.value !== null);
  const gainsDocuments = first.format.isYaml && !Array.isArray(first.root.value) && layers.some(isListOfDocuments);
  const base = gainsDocuments ? asDocuments(first) : first;
  const { text, encoding } = edit(
    base,
    layers.length ? mergeLayers(first, base, layers, flags) : base.root.value,
    flags.key,
  );
  deliver(destination, encodeText(text, encoding));
  return STATUS.same;
}
