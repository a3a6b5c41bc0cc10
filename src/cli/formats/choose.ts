import type { Format } from '../data/tree.js';
import { json } from './json.js';
import { jsonLines } from './json-lines.js';

/** The extensions of each format that `--input` can name. */
export const EXTENSIONS = {
  json: ['json'],
  jsonc: ['jsonc'],
  jsonl: ['jsonl', 'ndjson'],
  yaml: ['yaml', 'yml'],
};

/** What `--input` takes. */
export type FormatName = keyof typeof EXTENSIONS;

/** The format that a file's extension says. */
export function formatNameOf(path: string): FormatName | undefined {
  const extension = /\.(\w+)$/.exec(path)?.[1].toLowerCase() ?? '';
  return (Object.keys(EXTENSIONS) as FormatName[]).find((name) => EXTENSIONS[name].includes(extension));
}

/** The YAML parser takes longer to load than a small file takes to diff, so it is loaded only for YAML. */
export async function loadFormat(name: FormatName): Promise<Format> {
  if (name === 'yaml') return (await import('./yaml.js')).yaml;
  return name === 'jsonl' ? jsonLines : json;
}
