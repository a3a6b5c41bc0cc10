import { REDACTED } from '../data/bare.js';
import { isNumber, JSON_NUMBER, toNumeral } from '../data/numbers.js';
import { type Entry, findInTree, type Node, type Printer, type WritePosition } from '../data/tree.js';
import { partsOf, Tagged } from '../data/values.js';
import { afterBlanks, indentationAt, startOfLine } from '../edit/lines.js';
import { Trouble } from '../trouble.js';

/** How JSON is set out. */
export interface JsonStyle {
  colon: string;
  /** One step of indentation; none for text on one line. */
  indent?: string;
  /** What stands inside braces on one line. */
  padding?: string;
}

function jsonScalar(value: unknown): string {
  if (value === REDACTED) return REDACTED.spelling;
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return JSON.stringify(value);
  const { spelling, exact } = isNumber(value) ? toNumeral(value) : { spelling: '', exact: '' };
  const number = [spelling, exact].find((text) => JSON_NUMBER.test(text));
  if (number) return number;
  throw new Trouble(`JSON cannot hold ${value instanceof Tagged ? `the tag ${value.tag}` : spelling || 'this value'}`);
}

/** A value as JSON whose lines after the first start with `margin`. */
function printJson(value: unknown, style: JsonStyle, margin = ''): string {
  const parts = partsOf(value);
  if (!parts) return jsonScalar(value);
  const { colon, indent, padding = '' } = style;
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  const inner = margin + (indent ?? '');
  const texts = parts.map(
    ([key, part]) => (key === undefined ? '' : JSON.stringify(key) + colon) + printJson(part, style, inner),
  );
  if (!texts.length) return open + close;
  if (indent !== undefined) return `${open}\n${inner}${texts.join(`,\n${inner}`)}\n${margin}${close}`;
  const space = open === '{' ? padding : '';
  return open + space + texts.join(colon.endsWith(' ') ? ', ' : ',') + space + close;
}

/** A value as JSON that stands on its own. */
export function printJsonValue(value: unknown, isOnOneLine = false): string {
  return printJson(value, { colon: ': ', indent: isOnOneLine ? undefined : '  ' });
}

function isOnLines(text: string, { entries }: Node): boolean {
  return !!entries?.length && indentationAt(text, entries[0].start) !== undefined;
}

function colonOf(text: string, { keyEnd, node }: Entry): string | undefined {
  return keyEnd === undefined ? undefined : /^ ?: ?/.exec(text.slice(keyEnd, node.start))?.[0];
}

function indentOf(text: string, entry: Entry, parent: Node): string | undefined {
  const inner = parent.layout === 'flow' ? indentationAt(text, entry.start) : undefined;
  return inner?.slice(afterBlanks(text, startOfLine(text, parent.start)) - startOfLine(text, parent.start));
}

/** Writes JSON like that which stands beside it. */
export function jsonPrinter(text: string, root: Node): Printer {
  const isStream = root.layout === 'stream';
  const colon = findInTree(root, (entry) => colonOf(text, entry)) ?? (isStream ? ':' : ': ');
  const indent = findInTree(root, (entry, parent) => indentOf(text, entry, parent)) ?? '  ';

  const print = (value: unknown, { parent, entry }: WritePosition, old?: Node): string => {
    if (!partsOf(value)) return jsonScalar(value);
    const isLikeValue = (node?: Node): boolean =>
      !!node?.entries?.length && Array.isArray(node.value) === Array.isArray(value);
    const model = [old, entry?.node].find(isLikeValue);
    const margin = entry ? indentationAt(text, entry.start) : parent ? undefined : '';
    const takesLines = !isStream && margin !== undefined && (!model || isOnLines(text, model));
    const padding = [model, parent].some((node) => node && text.startsWith('{ ', node.start)) ? ' ' : '';
    return printJson(value, { colon, padding, indent: takesLines ? indent : undefined }, margin);
  };

  return {
    indent,
    replace(node, value, position) {
      if (node.layout === 'stream') throw new Trouble('JSON Lines can only hold a list');
      return { start: node.start, end: node.end, text: print(value, position, node) };
    },
    key: (key) => JSON.stringify(key),
    entry: (key, value, position) => (key === undefined ? '' : JSON.stringify(key) + colon) + print(value, position),
  };
}
