import { get } from 'deepsmith';
import { isFields } from '../data/values.js';
import { fingerprint } from '../edit/pairing.js';
import { asYaml12 } from '../edit/respell.js';
import { isOpen } from './tags.js';

// Documents that have `kind` and `metadata.name`, as those of Kubernetes do, are told apart by those and the namespace.

const FIELDS = ['kind', 'metadata.namespace', 'metadata.name'];

/** A document's kind, namespace and name. */
export function namesOf(document: unknown): unknown[] {
  return FIELDS.map((name) => (isFields(document) ? (get(document, name) ?? undefined) : undefined));
}

/** What tells a document from the others; `undefined` for one that is no manifest. */
export function identityOf(document: unknown): string | undefined {
  const [kind, namespace, name] = namesOf(document);
  const isNamed = [kind, name].every((field) => field !== undefined && !isOpen(field));
  return isNamed ? fingerprint(asYaml12([kind, namespace ?? null, name])) : undefined;
}

/**
 * For each side, the index of the document in each pair, or `undefined` if it is not there. The pairs follow the old
 * order. It gives nothing unless all documents that are not empty are manifests.
 */
export function pairManifests(sides: unknown[][]): (number | undefined)[][] | undefined {
  const [old, now] = sides.map((documents) =>
    documents.flatMap((document, index) => (document === null ? [] : { index, identity: identityOf(document) })),
  );
  const all = [...old, ...now];
  if (!all.length || !all.every(({ identity }) => identity)) return undefined;
  // One document against one is meant to be compared, whatever their names.
  if (old.length === 1 && now.length === 1) now[0].identity = old[0].identity;
  const waiting = new Map<unknown, number[]>(old.map(({ identity }) => [identity, []]));
  for (const { identity, index } of old.toReversed()) waiting.get(identity)?.push(index);
  const pairs: (number | undefined)[][] = [
    sides[0].map((document, index) => (document === null ? undefined : index)),
    [],
  ];
  let next = sides[0].length;
  for (const { identity, index } of now) pairs[1][waiting.get(identity)?.pop() ?? next++] = index;
  return pairs;
}
