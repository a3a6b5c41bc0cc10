import { identityOf } from '../compare/manifests.js';
import { isListOfDocuments } from '../data/documents.js';
import { isFields, isSameData } from '../data/values.js';
import type { DataFile } from '../files/read.js';
import { Trouble } from '../trouble.js';
import { type ListFlags, namedKeyOf } from './options.js';

/** Merges a layer's value into the base's. */
export type Merge = (base: unknown, layer: unknown) => unknown;

function intoManifests(base: unknown[], layers: unknown[], merge: Merge, { name }: DataFile): unknown[] {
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

/**
 * Merges a layer into a list of documents, where one of the two files had a single document. The layer's documents find
 * theirs by `--key`, or else by kind and name. A single one that names none is for all of them.
 */
export function intoDocuments(
  base: unknown[],
  layer: DataFile,
  value: unknown,
  flags: ListFlags,
  merge: Merge,
): unknown {
  const layers = (isListOfDocuments(layer) ? (value as unknown[]) : [value]).filter((document) => document !== null);
  const isListed =
    layers.every((document) => namedKeyOf(document, flags.key)) || (flags.arrays && !flags.key && layers.length > 1);
  if (isListed || (!base.length && layers.length > 1)) return merge(base, layers);
  if (layers.every(identityOf)) return intoManifests(base, layers, merge, layer);
  const [only] = layers;
  const fits = (document: unknown): boolean =>
    document === null || (isFields(document) && isFields(only) && (!only.kind || isSameData(only.kind, document.kind)));
  if (layers.length > 1 || !base.every(fits))
    throw new Trouble(
      `cannot tell which document ${layer.name} is for; name the field that tells them apart with --key`,
    );
  return base.map((document) => document && merge(document, only));
}
