import { type Change, diff } from 'deepsmith';
import { entryFinder, findInTree, type Node } from '../data/tree.js';
import type { DataPath } from '../data/values.js';
import type { DataFile } from '../files/read.js';

// The merge of the data takes an alias for a copy. So where one side edits an anchor and the other adds an alias of it, the
// data keep the old value in the new place. The lines have what both sides meant.

function countOf({ remarks }: DataFile, anchor: string | undefined): number {
  return remarks.filter((remark) => remark === `&${anchor}`).length;
}

/** The names that some document gives to two anchors, and that the versions do not all use equally often. */
function contestedAnchors(result: DataFile, versions: DataFile[]): Set<string | undefined> {
  const repeated = new Set<string | undefined>();
  for (const { node } of result.documents ?? []) {
    const seen = new Set<string>();
    findInTree(node, ({ node: { anchor } }) => {
      if (anchor) (seen.has(anchor) ? repeated : seen).add(anchor);
    });
  }
  return new Set(
    [...repeated].filter((name) => versions.some((file) => countOf(file, name) !== countOf(result, name))),
  );
}

/** The aliases that give a file its value at the path of a change. */
function aliasesBehind({ kind, path }: Change, root: Node, entryIn: ReturnType<typeof entryFinder>): Node[] {
  let node = root;
  for (const key of path as DataPath) {
    if (node.source) return [node];
    const entry = entryIn(node, key);
    if (!entry) return node.inherits?.filter(({ source }) => source) ?? [];
    node = entry.node;
  }
  return node.source && kind === 'modified' ? [node] : [];
}

/** True when a file differs from the merged data only behind aliases, and none of those can have found another anchor. */
export function differsOnlyByAliases(value: unknown, result: DataFile, versions: DataFile[]): boolean {
  const contested = contestedAnchors(result, versions);
  const entryIn = entryFinder();
  return diff(value, result.root.value, { symbols: false }).every((change) => {
    const aliases = aliasesBehind(change, result.root, entryIn);
    return aliases.length > 0 && !aliases.some(({ source }) => contested.has(source?.anchor));
  });
}
