import type { Entry, Node, Printer, Splice } from '../data/tree.js';
import type { DataPath } from '../data/values.js';
import type { DataFile } from '../files/read.js';
import type { Move, Source } from './moves.js';

/** How a text is edited. */
export interface EditSettings {
  /** What tells the items of a list apart. */
  key: string[] | undefined;
  cautious: boolean;
  /** The entries that are known to move. */
  moves?: Move[];
  /** What moves leaves no comments behind, since a later step gives them to its new place. */
  carriesComments?: boolean;
  respellsKeys?: boolean;
}

/** The editing of one text. */
export interface Editing extends EditSettings {
  text: string;
  printer: Printer;
  hasDocuments: boolean;
  splices: Splice[];
  /** The new values of the anchored nodes so far. Their aliases follow them. */
  anchored: Map<Node, unknown>;
  /** The moves, by the entry and by the path that it goes to. */
  leaving: Map<Entry, Move>;
  arriving: Map<string, Move>;
  /** The nodes whose text is taken out. */
  vacated: Set<Node>;
  /** The entries that go and the values that come, where no move explains them. */
  gone: Source[];
  fresh: [DataPath, unknown][];
  /** The moves that need their old text. */
  carried: Move[];
}

/** Notes that an entry goes to another place. */
export function expectMove({ leaving, arriving }: Editing, move: Move): void {
  leaving.set(move.entry, move);
  arriving.set(JSON.stringify(move.to), move);
}

/** A node's value after the edits so far. An alias has that of its anchor. */
export function valueNow({ anchored }: Editing, node: Node): unknown {
  const source = node.source ?? node;
  return anchored.has(source) ? anchored.get(source) : source.value;
}

/** An editing that has changed nothing yet. */
export function startEditing({ text, root, format }: DataFile, settings: EditSettings): Editing {
  const editing: Editing = {
    ...settings,
    text,
    printer: format.printer(text, root, settings.cautious),
    hasDocuments: !!format.isYaml,
    splices: [],
    anchored: new Map(),
    leaving: new Map(),
    arriving: new Map(),
    vacated: new Set(),
    gone: [],
    fresh: [],
    carried: [],
  };
  for (const move of settings.moves ?? []) expectMove(editing, move);
  return editing;
}
