import { type Conflict, diff } from 'deepsmith';
import { valueAt } from '../compare/locate.js';
import { groupBy } from '../data/groups.js';
import { type Entry, entryFinder, type Node } from '../data/tree.js';
import { type DataPath, isFields, untagged } from '../data/values.js';
import type { Span } from './stretches.js';

/** True for a conflict in a text that has several lines in each version. Those are merged one by one. */
export function isInLongText({ base, ours, theirs }: Conflict): boolean {
  return [base, ours, theirs].map(untagged).every((text) => typeof text === 'string' && text.includes('\n'));
}

/** Two versions of an item that start alike and differ in one place are one item, whose conflict is there. */
function narrowed(conflict: Conflict): Conflict {
  const { path, base, ours, theirs } = conflict;
  if (typeof path.at(-1) !== 'number' || !isFields(ours)) return conflict;
  const [change, another] = diff(ours, theirs, { symbols: false });
  const inner = change?.path as DataPath | undefined;
  const isOneLaterField = !another && inner?.length && inner[0] !== Object.keys(ours)[0];
  if (!isOneLaterField) return conflict;
  return {
    path: [...path, ...inner],
    base: valueAt(base, inner),
    ours: valueAt(ours, inner),
    theirs: valueAt(theirs, inner),
  };
}

function spanOf({ start, node }: Entry): Span {
  return { start, end: node.end };
}

/**
 * The parts of one side's text that a hunk must hold whole or not at all: a value that is in conflict, each item of a list that
 * is, and an item that has several conflicts.
 */
export function wholesOf(root: Node, conflicts: Conflict[]): Span[] {
  const entryIn = entryFinder();
  // A document that both sides edit is too large to be one hunk.
  const isEditedDocument = ({ path, base, ours, theirs }: Conflict): boolean =>
    root.layout === 'stream' && path.length === 1 && ![base, ours, theirs].includes(undefined);
  const found = conflicts
    .filter((conflict) => !isEditedDocument(conflict))
    .map(narrowed)
    .map((conflict) => {
      let node: Node | undefined = root;
      let item: Entry | undefined;
      for (const key of conflict.path as DataPath) {
        const entry: Entry | undefined = node && entryIn(node, key);
        const isInDocument = node?.layout === 'stream' && conflict.path.length > 1;
        if (typeof key === 'number' && !isInDocument) item = entry;
        node = entry?.node;
      }
      return { conflict, node, item };
    });
  const values = found.flatMap(({ conflict, node, item }): Span[] => {
    if (!node || isInLongText(conflict)) return [];
    if (item?.node === node) return [spanOf(item)];
    const isAmongItems = Array.isArray(conflict.ours) && Array.isArray(conflict.theirs);
    return isAmongItems && node.entries ? node.entries.map(spanOf) : [node];
  });
  const crowded = [...groupBy(found, ({ item }) => item)].filter(([item, inside]) => item && inside.length > 1);
  return values.concat(crowded.map(([item]) => spanOf(item as Entry)));
}
