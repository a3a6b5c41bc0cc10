import type { JsonPatchOperation } from 'deepsmith';
import { groupBy } from '../data/groups.js';
import type { Entry, Node } from '../data/tree.js';
import { type DataPath, partsOf, untagged } from '../data/values.js';
import { fingerprint } from './pairing.js';

// Finds what an edit takes from one place to another.

/** An entry of the old file, with the containers that it lies in. Its own comes last. */
export interface Source {
  entry: Entry;
  ancestors: Node[];
}

/** An entry that goes to another path. */
export interface Move extends Source {
  to: DataPath;
}

/** A value of the patched file, with the entry that it was. Its parts are listed once an operation reaches into it. */
interface Shadow {
  value: unknown;
  node?: Node;
  source?: Source;
  isMoved?: boolean;
  parts?: Shadow[] | Map<string, Shadow>;
}

function partsIn(shadow: Shadow): Shadow[] | Map<string, Shadow> {
  if (shadow.parts) return shadow.parts;
  const { value, node, source } = shadow;
  const ancestors = node ? [...(source?.ancestors ?? []), node] : [];
  const entries = new Map(node?.entries?.map((entry, index) => [entry.key ?? index, entry]));
  const parts = (partsOf(value) ?? []).map(([key, part], index): [string, Shadow] => {
    const entry = entries.get(key ?? index);
    return [key ?? '', { value: part, node: entry?.node, source: entry && { entry, ancestors } }];
  });
  shadow.parts = Array.isArray(value) ? parts.map(([, part]) => part) : new Map(parts);
  return shadow.parts;
}

/** Takes out, or puts in, what a JSON Pointer names. The root stands under the empty key of `top`. */
function reach(top: Shadow, pointer: string, takes: boolean, put?: Shadow): Shadow | undefined {
  const keys = pointer.split('/').map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
  const last = keys.pop() as string;
  let parts = partsIn(top);
  for (const key of keys) parts = partsIn((Array.isArray(parts) ? parts[Number(key)] : parts.get(key)) as Shadow);
  if (Array.isArray(parts)) {
    const index = last === '-' ? parts.length : Number(last);
    const found = parts[index];
    parts.splice(index, Number(takes), ...(put ? [put] : []));
    return found;
  }
  const found = parts.get(last);
  if (put) parts.set(last, put);
  else if (takes) parts.delete(last);
  return found;
}

/** The value that a shadow stands for now. */
function valueIn({ value, parts }: Shadow): unknown {
  if (!parts) return value;
  return Array.isArray(parts)
    ? parts.map(valueIn)
    : Object.fromEntries([...parts].map(([key, part]) => [key, valueIn(part)]));
}

function movesIn({ isMoved, source, parts = [] }: Shadow, to: DataPath): Move[] {
  const inner = [...parts.entries()].flatMap(([key, part]) =>
    part.isMoved || part.parts ? movesIn(part, [...to, key]) : [],
  );
  return isMoved && source ? [{ ...source, to }, ...inner] : inner;
}

/** Where the `move`s of a JSON Patch leave the entries of a file. The patch must be known to apply. */
export function movesOfPatch(root: Node, operations: JsonPatchOperation[]): Move[] {
  if (!operations.some(({ op }) => op === 'move')) return [];
  const top: Shadow = { value: {}, parts: new Map([['', { value: root.value, node: root }]]) };
  for (const operation of operations) {
    const { op, path } = operation;
    if (op === 'remove') reach(top, path, true);
    else if (op === 'add' || op === 'replace') reach(top, path, op === 'replace', { value: operation.value });
    else if (op === 'move' || op === 'copy') {
      const found = reach(top, operation.from, op === 'move') as Shadow;
      reach(top, path, false, op === 'move' ? { ...found, isMoved: true } : { value: valueIn(found) });
    }
  }
  return movesIn(reach(top, '', false) ?? { value: null }, []).filter(({ to }) => to.length);
}

function hasParts(value: unknown): boolean {
  return !!partsOf(untagged(value))?.length;
}

/** An entry and all those below it, as far as they are objects or lists. */
function branchesOf(source: Source): Source[] {
  const { node } = source.entry;
  if (!node.entries?.length) return [];
  const ancestors = [...source.ancestors, node];
  return [source, ...node.entries.flatMap((entry) => branchesOf({ entry, ancestors }))];
}

/** The objects and lists that went at one place, and are new and equal at exactly one other. */
export function movesByValue(gone: Source[], fresh: [DataPath, unknown][]): Move[] {
  const sources = groupBy(gone.flatMap(branchesOf), ({ entry }) => fingerprint(entry.node.value));
  const places = new Map([...sources.keys()].map((print): [string, DataPath[]] => [print, []]));
  const search = (path: DataPath, value: unknown): void => {
    if (!hasParts(value)) return;
    const found = places.get(fingerprint(value));
    if (found) found.push(path);
    else for (const [index, [key, part]] of (partsOf(value) ?? []).entries()) search([...path, key ?? index], part);
  };
  if (sources.size) for (const [path, value] of fresh) search(path, value);
  return [...sources].flatMap(([print, [source, rival]]) => {
    const found = places.get(print) as DataPath[];
    return !rival && found.length === 1 ? { ...source, to: found[0] } : [];
  });
}
