import type { Entry, Node, Printer, Site, Splice } from '../data/tree.js';
import { isFields, isSameData, Tagged } from '../data/values.js';
import { editBlockGap } from './block.js';
import { editFlowGap, fillAroundComments, holdsComments } from './flow.js';
import { gapsOf } from './gaps.js';
import { endOfLine, insertion } from './lines.js';
import { pairFields, pairItems, type Slot } from './pairing.js';

/** The editing of one text. */
export interface Editing {
  text: string;
  printer: Printer;
  /** What tells the items of a list apart. */
  key: string[] | undefined;
  cautious: boolean;
  splices: Splice[];
  /** The new values of the anchored nodes so far. Their aliases follow them. */
  anchored: Map<Node, unknown>;
}

function valueNow({ anchored }: Editing, node: Node): unknown {
  const source = node.source ?? node;
  return anchored.has(source) ? anchored.get(source) : source.value;
}

function slotsFor(editing: Editing, node: Node, entries: Entry[], value: unknown): Slot[] | undefined {
  const tagsAgree = node.value instanceof Tagged && value instanceof Tagged && node.value.tag === value.tag;
  const [old, now] = tagsAgree ? [(node.value as Tagged).value, value.value] : [node.value, value];
  if (Array.isArray(old) && Array.isArray(now)) return pairItems(entries, now, editing.key);
  if (!isFields(old) || !isFields(now)) return undefined;
  const inherited = node.inherits?.map((source) => valueNow(editing, source)).filter(isFields) ?? [];
  return pairFields(entries, now, (key) => {
    const giver = inherited.find((fields) => Object.hasOwn(fields, key));
    return !!giver && isSameData(giver[key], now[key]);
  });
}

/** The text of an entry that moves. Where it has its lines to itself, the comment at their end goes with it. */
function movedText({ text }: Editing, parent: Node, { start, node }: Entry): string {
  return text.slice(start, parent.layout === 'flow' ? node.end : endOfLine(text, node.end)).replace(/\r\n?/g, '\n');
}

/** Edits the entries that stay, and gives them in their order among the text of the new ones. */
function editSlots(editing: Editing, parent: Node, slots: Slot[]): (Entry | string)[] {
  let previous: Entry | undefined;
  return slots.map(({ key, value, entry, moved }) => {
    previous = entry ?? previous;
    if (entry) editNode(editing, entry.node, value, { parent, entry });
    const keepsText = moved && !editing.cautious;
    return (
      entry ??
      (keepsText
        ? movedText(editing, parent, moved)
        : editing.printer.entry(key, value, { parent, entry: previous ?? parent.entries?.[0], leads: !previous }))
    );
  });
}

/** True when a container is better written anew: it has or will have no entry, and holds no comment to keep. */
function isWrittenWhole({ text }: Editing, node: Node, slots: Slot[]): boolean {
  const keepsEntries = slots.length && node.entries?.length;
  if (node.layout === 'stream' || keepsEntries) return false;
  return node.layout === 'block' || !holdsComments(text, node);
}

function editContainer(editing: Editing, node: Node, entries: Entry[], slots: Slot[]): void {
  const { text, splices, printer } = editing;
  const written = editSlots(editing, node, slots);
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
  if (written.length && written.every((slot) => typeof slot === 'string')) {
    // New entries are placed beside one that stays, so the first one is written over.
    splices.push({ start: entries[0].start, end: entries[0].node.end, text: written[0] as string });
    (written as unknown[])[0] = entries[0];
  }
  const editGap = node.layout === 'flow' ? editFlowGap : editBlockGap;
  for (const gap of gapsOf(entries, written)) for (const splice of editGap(text, node, gap)) splices.push(splice);
}

/** Collects the splices that give a node another value, and touch as little text as they can. */
export function editNode(editing: Editing, node: Node, value: unknown, site: Site): void {
  if (node.value === value || isSameData(node.value, value)) return;
  if (node.source && isSameData(valueNow(editing, node), value)) return;
  if (node.anchor) editing.anchored.set(node, value);
  const slots = node.entries && slotsFor(editing, node, node.entries, value);
  if (slots && !isWrittenWhole(editing, node, slots)) editContainer(editing, node, node.entries as Entry[], slots);
  else editing.splices.push(editing.printer.replace(node, value, site));
}
