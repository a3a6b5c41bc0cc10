import type { Entry, Node, ParseSettings, Tree } from './tree.js';

// A YAML file with one document has that document's value, and one with several has their list.

function isEmptyDocument({ node }: Entry): boolean {
  return node.start === node.end && node.value === null && !node.anchor;
}

/** The documents as one list. */
function streamOf(documents: Entry[], textLength: number): Node {
  const value = documents.map(({ node }) => node.value);
  return { value, start: 0, end: textLength, entries: documents, layout: 'stream' };
}

/** The root of a YAML file. An empty last document, as a closing `---` makes, is none. */
export function treeOf(all: Entry[], textLength: number, parsing: ParseSettings): Omit<Tree, 'remarks'> {
  const count = parsing.keepsEmptyLast ? all.length : all.findLastIndex((entry) => !isEmptyDocument(entry)) + 1;
  const documents = all.slice(0, count);
  const isList = count > 1 || parsing.asStream;
  const root = isList
    ? streamOf(documents, textLength)
    : (all[0]?.node ?? { value: null, start: textLength, end: textLength });
  return { root, documents, hasSeparator: all.length > 1 };
}

/** True for a YAML file that is read as the list of its documents. */
export function isListOfDocuments({ root, documents }: Tree): boolean {
  return !!documents && root.layout === 'stream';
}

/** The file as the list of its documents. JSON is one document, unless it is a list already. */
export function asDocuments<File extends Tree & { text: string }>(file: File): File {
  const { root, documents, text } = file;
  const isList = documents ? root.layout === 'stream' : Array.isArray(root.value);
  return isList
    ? file
    : { ...file, isWrapped: true, root: streamOf(documents ?? [{ node: root, start: root.start }], text.length) };
}

/** Versions of one file in one shape: if one has several documents, all are lists of documents. */
export function asVersions<File extends Tree & { text: string }>(files: File[]): File[] {
  return files.some(isListOfDocuments) ? files.map(asDocuments) : files;
}

/** Patterns for a list of documents, which also hold for each document. */
export function forEachDocument(patterns: string[]): string[] {
  return patterns.flatMap((pattern) => [pattern, `*${pattern.startsWith('[') ? '' : '.'}${pattern}`]);
}

/** Patterns for a single document, which also hold for the list that it would be the first item of. */
export function forOnlyDocument(patterns: string[]): string[] {
  return patterns.flatMap((pattern) => [pattern, pattern.replace(/^(?:\*|0|\[[*0]\])(?:\.|(?=\[))/, '')]);
}
