import { cached } from '../../core/objects.js';
import { type Cursor, fits, type Remainder, step } from '../../core/patterns.js';
import { findMember, isPrefixed } from '../../core/reflection.js';
import { fold } from '../../core/text.js';
import type { Rule } from '../../fields/rule.js';
import { bans } from '../../guards/guards.js';
import { floats } from '../../guards/reach.js';
import type { Container, Field } from './types.js';

/** What a field is found by loosely. A leading `_` or `$` marks it as private, so the source must have that too. */
export function looseName(name: unknown): unknown {
  return typeof name === 'string' && isPrefixed(name) ? `${name[0]} ${fold(name)}` : fold(name);
}

/** The source name that a target field's rule asks for. */
export function nameWanted({ rule }: Field): string | undefined {
  return rule?.from ?? rule?.other;
}

/** The target name that a source field's rule offers it under. */
export function nameOffered({ rule }: Field): string | undefined {
  return rule?.to ?? rule?.other;
}

/** A target's fields under each of the names that find them. */
export interface NameIndex {
  byKey: Map<unknown, Field[]>;
  byRule: Map<unknown, Field[]>;
  /** `undefined` when names must match exactly. */
  loose: Map<unknown, Field[]> | undefined;
}

/** Indexes a target's fields. With `renames` off, the names in their rules do not count. */
export function indexNames(container: Container, fields: Field[], loose: boolean, renames: boolean): NameIndex {
  const index: NameIndex = { byKey: new Map(), byRule: new Map(), loose: loose ? new Map() : undefined };
  const file = (table: NameIndex['loose'], name: unknown, field: Field): void => {
    const list = table && cached(table, name, () => []);
    if (list && list.at(-1) !== field) list.push(field);
  };
  for (const field of fields) {
    const { key } = field;
    const wanted = renames ? nameWanted(field) : undefined;
    file(index.byKey, key, field);
    if (wanted !== undefined) file(index.byRule, wanted, field);
    // `_id` behind a getter `id` is that getter's storage, and `id` must not reach it.
    const isStorage =
      typeof key === 'string' && key[0] === '_' && findMember((field.container ?? container).object, key.slice(1))?.get;
    if (!loose || isStorage) continue;
    file(index.loose, looseName(key), field);
    if (wanted !== undefined) file(index.loose, looseName(wanted), field);
  }
  return index;
}

/**
 * Steps the patterns over a pair of fields: one matches when it names either. A pattern that ignores also
 * matches the other spellings that would reach the same field.
 */
export function stepOverPair(
  cursor: Cursor<Rule> | undefined,
  source: unknown,
  target: Field,
  index?: NameIndex,
): Cursor<Rule> | undefined {
  return step(cursor, target.key, (segment, key, effect) => {
    if (fits(segment, key) || fits(segment, source)) return true;
    if (!bans(effect)) return false;
    const { text, glob } = segment;
    const wanted = nameWanted(target);
    if (wanted !== undefined && fits(segment, wanted)) return true;
    // A pattern that names another field, or that is `_id` where the field is `id`, means something else.
    if (!index?.loose || index.byKey.has(text) || (text[0] === '_') !== (String(key)[0] === '_')) return false;
    if (glob) return typeof key === 'string' && spellings(key).some((spelling) => fits(segment, spelling));
    return fold(text) === fold(key) || fold(text) === fold(wanted);
  });
}

/** A name in the usual conventions. Folding would not do for a wildcard: `*_id` must not come to match `valid`. */
export function spellings(name: string): string[] {
  if (/^[a-z]+$/.test(name)) return [name, name.toUpperCase()];
  const snake = name.replace(/(?<=[a-z\d])(?=[A-Z])|[ -]/g, '_').toLowerCase();
  const camel = snake.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
  return [snake, snake.toUpperCase(), snake.replaceAll('_', '-'), camel];
}

/** The call's rules whose pattern goes on with a plain name here, as `[name, rule, what follows the name]`. */
export function namedRules(cursor: Cursor<Rule> | undefined, anchored = false): [string, Rule, Remainder<Rule>][] {
  if (!cursor?.live.some(({ effect }) => typeof effect === 'object')) return [];
  return cursor.live.flatMap((remainder) => {
    const { segment, effect, next } = remainder;
    if (!segment || segment.glob || typeof effect !== 'object') return [];
    return anchored && floats(cursor, remainder) ? [] : [[segment.text, effect, next as Remainder<Rule>]];
  });
}
