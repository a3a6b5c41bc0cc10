import { readNative } from '../data/numbers.js';
import type { Format } from '../data/tree.js';
import { TextFault } from '../trouble.js';
import type { FormatName } from './choose.js';
import { json } from './json.js';
import { jsonLines } from './json-lines.js';

function parses(format: Format, text: string): boolean {
  try {
    format.parse(text, { number: readNative, valuesOnly: true });
    return true;
  } catch (error) {
    if (error instanceof TextFault) return false;
    throw error;
  }
}

/** True for text whose first line is a whole object or list, with more than comments below it. */
function hasRecordsOnLines(text: string): boolean {
  const [, first] = /^\s*([[{][^\r\n]*)[\r\n]\s*[[{]/.exec(text) ?? [];
  return first !== undefined && parses(json, first);
}

/** The format that a text can only be in, told from its start. */
export function evidentFormat(text: string): FormatName | undefined {
  if (hasRecordsOnLines(text)) return 'jsonl';
  return /^\s*([\w"'][^\r\n]*:(\s|$)|[#%]|-(--)?\s)/.test(text.slice(0, 4096)) ? 'yaml' : undefined;
}

/**
 * The format of a text whose name tells none. Where it could be in several, it is in that of the files beside it.
 * What starts as JSON and breaks off is broken JSON, though YAML might make something of it.
 */
export function formatOfContent(text: string, others: (FormatName | undefined)[]): FormatName {
  if (hasRecordsOnLines(text) || (others.includes('jsonl') && parses(jsonLines, text))) return 'jsonl';
  const startsAsJson = /^[\s[]*(\{\s*)?["/]/.test(text.slice(0, 4096)) && /^\s*[[{/]/.test(text);
  if (startsAsJson && !others.includes('yaml')) return 'json';
  if (parses(json, text)) return 'json';
  return parses(jsonLines, text) ? 'jsonl' : 'yaml';
}

/** True for text that has no key, item or bracket of YAML at the start of its first line that is no comment. */
export function isProse(text: string): boolean {
  const [first] = /^[ \t]*[^\s#].*/m.exec(text) ?? [];
  return first !== undefined && !/^\s*([[{%!&|>]|[-?](--)?(\s|$))|:(\s|$)/.test(first);
}
