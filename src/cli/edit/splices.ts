import { spellingsOf } from '../data/key-spelling.js';
import type { Entry, Node, WritePosition } from '../data/tree.js';
import { type DataPath, isFields, isSameData, Tagged, untagged } from '../data/values.js';
import type { DataFile } from '../files/read.js';
import { editBlockGap, marginAt } from './block.js';
import { startOfComments } from './comments.js';
import { type Editing, type EditSettings, expectMove, startEditing, valueNow } from './editing.js';
import { editFlowGap, fillAroundComments, holdsComments } from './flow.js';
import { gapsOf } from './gaps.js';
import { endOfLine, insertion } from './lines.js';
import type { Move } from './moves.js';
import { type EditedEntry, pairFields, pairItems } from './pairing.js';
import { partOf } from './parts.js';
import { renamesIn } from './renames.js';

/** Where a node is: its path in the new value, and the containers around it. */
interface NodeLocation {
  path: DataPath;
  ancestors: Node[];
}

function editedEntriesFor(
  editing: Editing,
  node: Node,
  entries: Entry[],
  value: unknown,
  path: DataPath,
): EditedEntry[] | undefined {
  const isMovedAway = (entry: Entry): boolean => editing.leaving.has(entry);
  const tagsAgree = node.value instanceof Tagged && value instanceof Tagged && node.value.tag === value.tag;
  const [old, now] = tagsAgree ? [(node.value as Tagged).value, value.value] : [node.value, value];
  if (Array.isArray(old) && Array.isArray(now)) return pairItems(entries, now, editing.key, isMovedAway);
  if (!isFields(old) || !isFields(now)) return undefined;
  const inherited = node.inherits?.map((source) => valueNow(editing, source)).filter(isFields) ?? [];
  const sourceOf = (key: string): Entry | undefined => editing.arriving.get(JSON.stringify([...path, key]))?.entry;
  return pairFields(entries, now, renamesIn(entries, [old, now], sourceOf, isMovedAway), (key) => {
    const giver = inherited.find((fields) => Object.hasOwn(fields, key));
    return !!giver && isSameData(giver[key], now[key]);
  });
}

/** The text of an entry that moves. Where it has its lines to itself, the comment at their end goes with it. */
function movedText({ text }: Editing, parent: Node, { start, node }: Entry): string {
  return text.slice(start, parent.layout === 'flow' ? node.end : endOfLine(text, node.end)).replace(/\r\n?/g, '\n');
}

/** Writes the key of an entry anew, if it is another key or is now spelt in another way. */
function editKey({ splices, printer }: Editing, parent: Node, entry: Entry, key: string, holder: unknown): void {
  const [spellings, [own]] = [spellingsOf(holder, key), spellingsOf(untagged(parent.value), key)];
  const isRespelt = spellings.length === 1 && own && (spellings[0] === key) !== (own === key);
  if (key === entry.key && !isRespelt) return;
  const text = printer.key(key, { parent, entry, spelling: spellings[0] });
  splices.push({ start: entry.start, end: entry.keyEnd as number, text });
}

/** Edits the entries that stay, and gives them in their order among the text of the new ones. */
function editEntries(
  editing: Editing,
  parent: Node,
  editedEntries: EditedEntry[],
  holder: unknown,
  place: NodeLocation,
): (Entry | string)[] {
  const ancestors = [...place.ancestors, parent];
  let previous: Entry | undefined;
  return editedEntries.map(({ key, value, entry, moved, origin = moved }, index) => {
    previous = entry ?? previous;
    const path = [...place.path, key ?? index];
    if (entry) {
      if (key !== undefined) editKey(editing, parent, entry, key, holder);
      editNode(editing, entry.node, value, { parent, entry }, { path, ancestors });
      return entry;
    }
    if (origin) expectMove(editing, { entry: origin, ancestors, to: path });
    else editing.fresh.push([path, value]);
    // A document needs a marker that fits its new place.
    const isDocument = parent.layout === 'stream' && editing.hasDocuments;
    const keepsText = moved && !editing.cautious && !isDocument;
    if (keepsText) return movedText(editing, parent, moved);
    const [spelling] = key === undefined ? [] : spellingsOf(holder, key);
    return editing.printer.entry(key, value, {
      parent,
      entry: previous ?? parent.entries?.[0],
      leads: !previous,
      spelling,
    });
  });
}

/** An entry together with the comments above it, and those that are set under it. */
function withComments({ text }: Editing, entry: Entry, parent: Node): Entry {
  const end = entry.node.layout === 'block' ? partOf(text, entry, marginAt(text, entry.start)).end : entry.node.end;
  return { ...entry, start: startOfComments(text, entry, parent), node: { ...entry.node, end } };
}

/** True when a container is better written anew: it has or will have no entry, and holds no comment to keep. */
function isWrittenWhole({ text }: Editing, node: Node, editedEntries: EditedEntry[]): boolean {
  const keepsEntries = editedEntries.length && node.entries?.length;
  if (node.layout === 'stream' || keepsEntries) return false;
  return node.layout === 'block' || !holdsComments(text, node);
}

function editContainer(
  editing: Editing,
  node: Node,
  editedEntries: EditedEntry[],
  value: unknown,
  place: NodeLocation,
): void {
  const { text, splices, printer, leaving, arriving, carriesComments } = editing;
  const entries = node.entries as Entry[];
  const written = editEntries(editing, node, editedEntries, untagged(value), place);
  const staying = new Set(written);
  for (const entry of entries.filter((each) => !staying.has(each))) {
    editing.vacated.add(entry.node);
    if (!leaving.has(entry)) editing.gone.push({ entry, ancestors: [...place.ancestors, node] });
  }
  const widened = (entry: Entry): Entry =>
    carriesComments && leaving.has(entry) ? withComments(editing, entry, node) : entry;
  if (!entries.length) {
    const lines = written as string[];
    const separator = text && !/[\r\n]$/.test(text) ? '\n' : '';
    splices.push(
      node.layout === 'flow'
        ? fillAroundComments(text, node, lines, printer.indent)
        : insertion(text.length, `${separator}${lines.join('\n')}\n`),
    );
    return;
  }
  if (written.length && written.every((edited) => typeof edited === 'string')) {
    // New entries are placed beside one that stays, so the first one is written over.
    const first = widened(entries[0]);
    splices.push({ start: first.start, end: first.node.end, text: written[0] as string });
    (written as unknown[])[0] = entries[0];
  }
  const editGap = node.layout === 'flow' ? editFlowGap : editBlockGap;
  const leaderMoves = carriesComments && arriving.has(JSON.stringify([...place.path, editedEntries[0]?.key ?? 0]));
  for (const gap of gapsOf(entries, written)) {
    // What moves to the top goes above the comments of the entry that was there.
    const goesAbove = leaderMoves && !gap.previous && gap.next;
    const next = goesAbove ? withComments(editing, goesAbove, node) : gap.next;
    for (const splice of editGap(text, node, { ...gap, next, removed: gap.removed.map(widened) })) splices.push(splice);
  }
}

function editNode(editing: Editing, node: Node, value: unknown, position: WritePosition, place: NodeLocation): void {
  const mayRespell = editing.respellsKeys && node.entries?.length;
  if (node.value === value || (!mayRespell && isSameData(node.value, value))) return;
  if (node.source && isSameData(valueNow(editing, node), value)) return;
  if (node.anchor) editing.anchored.set(node, value);
  const editedEntries = node.entries && editedEntriesFor(editing, node, node.entries, value, place.path);
  if (editedEntries && !isWrittenWhole(editing, node, editedEntries)) {
    editContainer(editing, node, editedEntries, value, place);
    return;
  }
  const ancestors = [...place.ancestors, node];
  for (const entry of node.entries ?? []) if (!editing.leaving.has(entry)) editing.gone.push({ entry, ancestors });
  editing.vacated.add(node);
  editing.fresh.push([place.path, value]);
  editing.splices.push(editing.printer.replace(node, value, position));
}

/** Collects the splices that give a file another value, and touch as little text as they can. */
export function editFile(file: DataFile, value: unknown, settings: EditSettings): Editing {
  const editing = startEditing(file, settings);
  editNode(editing, file.root, value, {}, { path: [], ancestors: [] });
  // An entry that a patch moves may yet keep its text: it is renamed, or the others pass it.
  const hasLeft = ({ entry, ancestors }: Move): boolean =>
    [entry.node, ...ancestors].some((node) => editing.vacated.has(node));
  editing.carried = [...editing.arriving.values()].filter(
    (move) => editing.leaving.get(move.entry) === move && hasLeft(move),
  );
  return editing;
}
