import { diff } from 'deepsmith';
import { isListOfDocuments } from '../data/documents.js';
import { isSameData, pathText } from '../data/values.js';
import { type DataFile, withText } from '../files/read.js';
import { TextFault, Trouble } from '../trouble.js';
import type { Editing } from './editing.js';
import { applySplices } from './lines.js';
import { type Move, movesByValue } from './moves.js';
import { editFile } from './splices.js';
import { transplants } from './transplant.js';

/** What a patch says beyond the value that it gives. */
export interface Intent {
  /** The entries that it moves by name. */
  moves?: Move[];
  /** It spells a key in another way. */
  respellsKeys?: boolean;
}

/** The file with `text`, or why that is none. */
function reread(file: DataFile, text: string): DataFile | string {
  try {
    return text === file.text ? file : withText(file, text);
  } catch (error) {
    if (!(error instanceof TextFault)) throw error;
    return `the result would not parse: ${error.message}`;
  }
}

/** The file after its splices, if it then holds `value`, or else why not. */
function checked(file: DataFile, { splices }: Editing, value: unknown): DataFile | string {
  const edited = reread(file, applySplices(file.text, splices));
  if (typeof edited === 'string') return edited;
  const [difference] = diff(value, edited.root.value, { symbols: false });
  if (!difference) return edited;
  const cause = file.remarks.some((remark) => remark[0] === '*')
    ? '; it shares its value through an alias or <<, so write it out there first'
    : '';
  return `${pathText(difference.path)} would not get the value that it should have${cause}`;
}

function inPlace(file: DataFile, value: unknown, key: string[] | undefined, intent: Intent): DataFile | string {
  const attempt = (cautious: boolean): DataFile | string =>
    checked(file, editFile(file, value, { ...intent, key, cautious }), value);
  const styled = attempt(false);
  return typeof styled === 'string' ? attempt(true) : styled;
}

/** Puts the old text of each moved entry in its new place, and edits it there. Those inside another wait for their turn. */
function withMoves(original: DataFile, edited: DataFile, moves: Move[], key: string[] | undefined): DataFile | string {
  const places = new Set(moves.map(({ to }) => JSON.stringify(to)));
  const isInner = ({ to }: Move): boolean => to.some((_, depth) => places.has(JSON.stringify(to.slice(0, depth))));
  const splices = transplants(
    original,
    edited,
    moves.filter((move) => !isInner(move)),
  );
  const grafted = reread(edited, applySplices(edited.text, splices));
  const { value } = edited.root;
  const isDone = typeof grafted === 'string' || isSameData(grafted.root.value, value);
  const result = isDone ? grafted : inPlace(grafted, value, key, {});
  const inner = moves.filter(isInner);
  return typeof result === 'string' || !inner.length ? result : withMoves(original, result, inner, key);
}

/** The edit in which what moves takes its comments with it, or why there is none. */
function carrying(file: DataFile, value: unknown, key: string[] | undefined, intent: Intent): DataFile | string {
  const settings = { ...intent, key, cautious: false, carriesComments: true };
  let editing = editFile(file, value, settings);
  const found = file.remarks.length ? movesByValue(editing.gone, editing.fresh) : [];
  if (found.length) editing = editFile(file, value, { ...settings, moves: [...(intent.moves ?? []), ...found] });
  const edited = checked(file, editing, value);
  return typeof edited === 'string' || !editing.carried.length ? edited : withMoves(file, edited, editing.carried, key);
}

/** The file with another value. The new text is parsed again, and refused unless it holds exactly that value. */
export function edit(file: DataFile, wanted: unknown, key?: string[], intent: Intent = {}): DataFile {
  // A patch that puts one value in place of all the documents leaves one document.
  const value = isListOfDocuments(file) && !Array.isArray(wanted) ? [wanted] : wanted;
  const carried = carrying(file, value, key, intent);
  const edited = typeof carried === 'string' ? inPlace(file, value, key, { ...intent, moves: [] }) : carried;
  if (typeof edited === 'string') throw new Trouble(`${file.name} cannot be edited in place: ${edited}`);
  return edited;
}
