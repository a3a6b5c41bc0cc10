import { isTypedInOldYaml } from './bare.js';
import type { Fields } from './values.js';

// A key is text, so that `201` and `"201"` meet in a merge. Yet to a reader of YAML only one of them is text. So an object
// notes how it spells such a key, under a symbol, and that note travels with it through the library.

/** True for a key that is no text to some reader of YAML, unless it has quotes. */
export function hasTwoMeanings(key: string): boolean {
  return isTypedInOldYaml(key) || /^(~|null|true|false|0o[0-7]+|[-+]?\.(inf|nan))$/i.test(key);
}

/** The symbol under which an object notes this spelling of a key. */
export function markOf(key: string, spelling: string): symbol {
  return Symbol.for(`${spelling === key ? 'bare' : 'quoted'} ${key}`);
}

/** How an object spells a key that has two meanings. After a merge it may note both ways. */
export function spellingsOf(object: unknown, key: string): string[] {
  if (!object || !hasTwoMeanings(key)) return [];
  const marks = object as Record<symbol, string | undefined>;
  return [marks[markOf(key, key)], marks[markOf(key, '')]].filter((spelling) => spelling !== undefined);
}

/** Gives an object the notes that another has on its keys. */
export function copySpellings(from: Fields, to: Fields): Fields {
  for (const mark of Object.getOwnPropertySymbols(from)) Reflect.set(to, mark, Reflect.get(from, mark));
  return to;
}
