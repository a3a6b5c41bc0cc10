import type { Path } from '../../core/path.js';
import { stepAlong } from '../../core/patterns.js';
import { keysOfName } from '../../core/read-path.js';
import { isBanned } from '../../guards/guards.js';
import { namedRules, nameWanted } from './names.js';
import type { Container, Field, Terms } from './types.js';

/** The source names that the target's rules and the call's ask for. */
export function namesWanted({ place }: Container, targetFields: Field[]): string[] {
  const byCall = namedRules(place.terms.cursor).flatMap(([, rule, rest]) => (rest.segment ? [] : [{ key: '', rule }]));
  return [...targetFields, ...byCall].flatMap((field) => nameWanted(field) ?? []);
}

/** The fields that a source offers by a path, for the rules that ask for a name which it does not have as a key. */
export function fieldsByPath(target: Container, sourceFields: Field[], targetFields: Field[]): Field[] {
  const names = [...new Set(namesWanted(target, targetFields))].filter((name) => keysOfName(name).length);
  return names.flatMap((name) => {
    const path = keysOfName(name);
    const first = sourceFields.find(({ key }) => key === path[0] || key === String(path[0]));
    const isOpen = first && !isBanned(undefined, first.rule);
    return isOpen && !sourceFields.some(({ key }) => key === name) ? [{ key: name, path, onDemand: true }] : [];
  });
}

/** The cursor that ignores a path or a part of the way to it, if one does. */
export function banOnPath(around: Terms['cursor'], path: Path): Terms['cursor'] {
  let cursor = around;
  for (const key of path) {
    cursor = stepAlong(cursor, key);
    if (isBanned(cursor)) return cursor;
  }
  return undefined;
}
