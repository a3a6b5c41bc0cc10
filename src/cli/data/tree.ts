import { TextFault } from '../trouble.js';
import type { NumberReader } from './numbers.js';

/** A value, and where it stands in its file's text. */
export interface Node {
  value: unknown;
  start: number;
  end: number;
  /** Its entries, in the order of the text, if it is a container whose entries can be edited one by one. */
  entries?: Entry[];
  /** How those are set out: in brackets with commas, by indentation, or one after another as the file itself. */
  layout?: 'flow' | 'block' | 'stream';
  /** YAML: the name of its anchor. */
  anchor?: string;
  /** YAML: the node that it is an alias of. */
  source?: Node;
  /** YAML: the objects that its `<<` takes keys from, the strongest first. */
  inherits?: Node[];
}

/** A key with its value, or an item. */
export interface Entry {
  /** None for an item, and for YAML's `<<`. */
  key?: string;
  node: Node;
  /** Where its key, dash or value starts. */
  start: number;
  /** Where its key ends. */
  keyEnd?: number;
  /** YAML: just after its colon or dash. */
  head?: number;
  /** The place of the comma after it. */
  comma?: number;
}

/** The text from `start` up to `end` becomes `text`. */
export interface Splice {
  start: number;
  end: number;
  text: string;
}

/** Where text is written: in a container, as or beside one of its entries. The root has neither. */
export interface WritePosition {
  parent?: Node;
  entry?: Entry;
  /** A new entry comes before all that stay. */
  leads?: boolean;
  /** YAML: how the key of a new entry must be written. */
  spelling?: string;
}

/** Writes new text for one file, in its style. */
export interface Printer {
  /** One step of indentation. */
  indent: string;
  /** The edit that gives a node another value. */
  replace(node: Node, value: unknown, position: WritePosition): Splice;
  /** The text of a key. */
  key(key: string, position: WritePosition): string;
  /** The text of a new entry, without the indentation of its first line. */
  entry(key: string | undefined, value: unknown, position: WritePosition): string;
}

/** How a file is read. */
export interface ParseSettings {
  number: NumberReader;
  /** No node's entries are needed, since the file will not be edited. */
  valuesOnly?: boolean;
  /** One YAML document is a list too. */
  asStream?: boolean;
  /** An empty last document counts, as it did for the stored changes of earlier releases. */
  keepsEmptyLast?: boolean;
  /** A scalar that the YAML versions read differently is a `Bare`, and keys keep their spelling. Otherwise 1.2 holds. */
  keepsBare?: boolean;
  /** JSON may have a key twice, as its grammar allows, if the values are equal. */
  takesRepeats?: boolean;
}

/** A parsed text. */
export interface Tree {
  root: Node;
  /** What it says beside its data: comments, anchors and aliases. */
  remarks: string[];
  /** YAML: its documents, and whether a `---` parts it, even if only from an empty last one. */
  documents?: Entry[];
  hasSeparator?: boolean;
  /** Its root is a list only because another file's is. */
  isWrapped?: boolean;
}

/** One format of file. */
export interface Format {
  /** Throws a `TextFault` for text that is not in the format. */
  parse(text: string, parsing: ParseSettings): Tree;
  /** A `cautious` printer gives up style for text that means the same wherever it stands. */
  printer(text: string, root: Node, cautious: boolean): Printer;
  /** A value on its own, on as many lines as it takes, or else on one. */
  print(value: unknown, isOnOneLine?: boolean): string;
  /** It has scalars whose spelling matters. */
  isYaml?: boolean;
  /** The line that starts each value of a stream but the first. */
  separator?: string;
  /** A value in the quotes that `model` has, if it is text that they can hold. */
  requote?(value: unknown, model: string): string | undefined;
}

/** The first result of `find` for an entry at any depth, in the order of the text. */
export function findInTree<Found>(
  parent: Node,
  find: (entry: Entry, parent: Node) => Found | undefined,
): Found | undefined {
  for (const entry of parent.entries ?? []) {
    const found = find(entry, parent) ?? findInTree(entry.node, find);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** Looks up entries by key or index. The keys of each object are listed once. */
export function entryFinder(): (node: Node, key: string | number) => Entry | undefined {
  const byKey = new Map<Node, Map<unknown, Entry>>();
  return (node, key) => {
    if (typeof key === 'number') return node.entries?.[key];
    if (!byKey.has(node)) byKey.set(node, new Map(node.entries?.map((entry) => [entry.key, entry])));
    return byKey.get(node)?.get(key);
  };
}

/** The fault of a key that an object has twice. */
export function duplicateKey(key: string, offset: number): TextFault {
  const saying = (what: string): string => `duplicate ${what}; remove one of the two`;
  return new TextFault(saying(`key ${JSON.stringify(key.slice(0, 80))}`), offset, saying('key'));
}
