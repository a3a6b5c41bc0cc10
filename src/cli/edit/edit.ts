import { diff } from 'deepsmith';
import { pathText } from '../data/values.js';
import { type DataFile, withText } from '../files/read.js';
import { TextFault, Trouble } from '../trouble.js';
import { applySplices } from './lines.js';
import { type Editing, editNode } from './splices.js';

function attempt(file: DataFile, value: unknown, key: string[] | undefined, cautious: boolean): DataFile | string {
  const { text, root, format } = file;
  const printer = format.printer(text, root, cautious);
  const editing: Editing = { text, printer, key, cautious, splices: [], anchored: new Map() };
  editNode(editing, root, value, {});
  try {
    const edited = editing.splices.length ? withText(file, applySplices(text, editing.splices)) : file;
    const [stray] = diff(value, edited.root.value, { symbols: false });
    if (!stray) return edited;
    const cause = file.remarks.some((remark) => remark[0] === '*')
      ? '; it shares its value through an alias or <<, so write it out there first'
      : '';
    return `${pathText(stray.path)} would not get the value that it should have${cause}`;
  } catch (error) {
    if (!(error instanceof TextFault)) throw error;
    return `the result would not parse: ${error.message}`;
  }
}

/** The file with another value. The new text is parsed again, and refused unless it holds exactly that value. */
export function edit(file: DataFile, value: unknown, key?: string[]): DataFile {
  const styled = attempt(file, value, key, false);
  const edited = typeof styled === 'string' ? attempt(file, value, key, true) : styled;
  if (typeof edited === 'string') throw new Trouble(`${file.name} cannot be edited in place: ${edited}`);
  return edited;
}
