import { identityOf } from '../compare/manifests.js';
import { isListOfDocuments } from '../data/documents.js';
import { isFields, isSameData } from '../data/values.js';
import type { DataFile } from '../files/read.js';
import { Trouble } from '../trouble.js';
import { type ListFlags, namedKeyOf } from './options.js';

/** Merges a layer's value into the base's. With `keepsItems`, a base that is a list loses none, whatever `--arrays` says. */
export type MergeLayer = (base: unknown, layer: unknown, keepsItems?: boolean) => unknown;

function intoManifests(base: unknown[], layers: unknown[], merge: MergeLayer, name: string): unknown[] {
  const merged = [...base];
  const places = new Map<unknown, number[]>();
  const note = (index: number): unknown => {
    const identity = identityOf(merged[index]);
    return places.set(identity, [...(places.get(identity) ?? []), index]);
  };
  for (const index of base.keys()) if (identityOf(base[index])) note(index);
  for (const layer of layers) {
    const [index, rival] = places.get(identityOf(layer)) ?? [];
    if (rival !== undefined)
      throw new Trouble(`[${index}] and [${rival}] both fit ${name}; tell them apart with --key`);
    if (index === undefined) note(merged.push(layer) - 1);
    else merged[index] = merge(merged[index], layer);
  }
  return merged;
}

/** A layer's documents, for a base that has several; `undefined` for a list that is to be merged as one. */
export function documentsOf(layer: DataFile, takesLists: boolean): unknown[] | undefined {
  const { value } = layer.root;
  if (isListOfDocuments(layer)) return (value as unknown[]).filter((document) => document !== null);
  if (!Array.isArray(value)) return [value];
  if (value.length && value.every(identityOf)) return value;
  return takesLists ? undefined : [value];
}

function intoEach(base: unknown[], only: unknown, merge: MergeLayer): unknown[] | undefined {
  const fits = (document: unknown): boolean =>
    document === null || (isFields(document) && isFields(only) && (!only.kind || isSameData(only.kind, document.kind)));
  return base.every(fits) ? base.map((document) => document && merge(document, only)) : undefined;
}

/**
 * Merges a layer's documents into a list of documents. They find theirs by `--key`, or else by kind and name. A single one that
 * names none is for all of them, and several follow `--arrays`. No manifest is dropped.
 */
export function intoDocuments(
  base: unknown[],
  layers: unknown[],
  name: string,
  flags: ListFlags,
  merge: MergeLayer,
): unknown {
  if (!layers.length) return base;
  if (layers.every((document) => namedKeyOf(document, flags.key))) return merge(base, layers, base.some(identityOf));
  if (!base.length && layers.length > 1) return merge(base, layers);
  const nameless = layers.filter((document) => !identityOf(document));
  const merged = intoManifests(base, layers.filter(identityOf), merge, name);
  if (!nameless.length) return merged;
  const mayReplace = !merged.some(identityOf);
  const followsArrays = flags.arrays === 'replace' ? mayReplace : !!flags.arrays;
  if (layers.length > 1 && followsArrays) return merge(merged, nameless);
  const forAll = layers.length === 1 && intoEach(base, layers[0], merge);
  if (forAll) return forAll;
  const orArrays = layers.length > 1 ? `, or give --arrays append${mayReplace ? ' or replace' : ''}` : '';
  throw new Trouble(
    `cannot tell which document ${name} is for; name the field that tells them apart with --key${orArrays}`,
  );
}
