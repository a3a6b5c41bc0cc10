import type { Entry, Format } from '../data/tree.js';
import { parseJsonValue } from './json.js';
import { jsonPrinter, printJsonValue } from './json-printer.js';

/** JSON Lines: a list with one value on each line that is not blank. */
export const jsonLines: Format = {
  parse(text, parsing) {
    const remarks: string[] = [];
    const findings = { remarks, values: 0 };
    const entries: Entry[] = [];
    for (const { 0: line, index } of text.matchAll(/[^\r\n]+/g)) {
      const node = parseJsonValue(line, index, parsing, findings, true);
      if (node) entries.push({ node, start: node.start });
    }
    const value = entries.map(({ node }) => node.value);
    return { root: { value, start: 0, end: text.length, entries, layout: 'stream' }, remarks };
  },
  printer: jsonPrinter,
  print: printJsonValue,
};
