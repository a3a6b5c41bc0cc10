import { refusal } from '../core/errors.js';
import type { AnyText, NameInItems } from '../core/names.js';
import { isObject } from '../core/objects.js';
import { aBoolean, aFunction, aKey, aString, checkOptions, someStrings } from '../core/options.js';
import type { Path } from '../core/path.js';
import { quote } from '../core/text.js';
import { aType, isSchema } from '../core/type-check.js';
import type { CollectionType, Type } from '../core/types.js';
import { type Override, overridden } from './strategies.js';
import { parseStrategies, resemblesStrategy, type Strategies } from './words.js';

/**
 * What tells the items of a list apart: a property name or path, or a function of the item.
 *
 * @example
 * const key: ItemKey = (line: Line) => `${line.order}/${line.number}`;
 */
export type ItemKey = string | { of(item: unknown): unknown }['of'];

/** An `ItemKey`, for which an editor offers some names. */
export type KeyAmong<Names> = Names | AnyText | Exclude<ItemKey, string>;

/**
 * How one field is copied: text such as `'user_name,omitempty'`, or an object.
 *
 * @example
 * const rules: FieldRule[] = ['user_name,omitempty', { type: [Order], key: 'id' }];
 */
export type FieldRule<Value = unknown> =
  | string
  | {
      /** The source field that fills this one, by its name or path. */
      from?: string;
      /** The target field that this one fills. */
      to?: string;
      /** How this field and all below it are joined, such as `'omitempty'`. */
      strategies?: Strategies;
      /** What the data is converted to, such as `Number`, a class, or `[Order]` for a list. */
      type?: Type;
      /** For a list: what tells its items apart, so that an item is merged into the one with its key. */
      key?: KeyAmong<NameInItems<Value>>;
      /** Under `strict`, the field takes `null`. */
      nullable?: boolean;
      /** Makes the field's value from the source's. It is not called for `null`. */
      convert?(value: unknown, context: { path: Path }): unknown;
      /** Makes what `toPlain` writes from the field's value. It is not called for `null`. */
      encode?(value: unknown): unknown;
    };

/** A rule once read. */
export interface Rule extends Override, Omit<Exclude<FieldRule, string>, 'strategies'> {
  /** The name on the other side, whichever side carries the rule. */
  other?: string;
}

function parseTag(tag: string): Rule {
  const [first, ...words] = tag.split(',');
  const names = first.split('->').map((name) => name.trim());
  const [name, target] = names;
  if (names.length > 2 || target === '') {
    throw refusal('OPTIONS', `malformed rule ${quote(tag)}; write other, ->other or source->target, then strategies`);
  }
  if (target) return { ...parseStrategies(words), to: target, ...(name ? { from: name } : { other: target }) };
  if (!resemblesStrategy(name)) return { ...parseStrategies(words), other: name || undefined };
  try {
    parseStrategies(name);
  } catch (error) {
    const hint = (error as Error).message.replace('(root): ', '');
    throw refusal('OPTIONS', `${hint} For a field of that name, write ${quote(`->${name}`)}`);
  }
  return parseStrategies(tag);
}

/** A type without the caller's arrays and objects, which may change after the rule is kept. */
export function ownType(type: Type): Type {
  if (Array.isArray(type)) return type.map(ownType);
  if (!isObject(type) || isSchema(type)) return type;
  return { ...(type as CollectionType), item: ownType((type as CollectionType).item) };
}

/** Reads a rule, and refuses a malformed one. */
export function parseRule(rule: FieldRule): Rule {
  if (typeof rule === 'string') return parseTag(rule);
  checkOptions(rule, {
    from: aString,
    to: aString,
    strategies: someStrings,
    type: aType,
    key: aKey,
    nullable: aBoolean,
    convert: aFunction,
    encode: aFunction,
  });
  const { strategies = '', ...rest } = rule;
  return { ...rest, ...(rest.type && { type: ownType(rest.type) }), ...parseStrategies(strategies) };
}

/** One rule that says what both say; `strong` wins where they differ. */
export function combine(weak: Rule | undefined, strong: Rule | undefined): Rule | undefined {
  if (!weak || !strong) return strong ?? weak;
  const { from, to, other } = (strong.from ?? strong.to ?? strong.other) ? strong : weak;
  return {
    from,
    to,
    other,
    mask: weak.mask | strong.mask,
    bits: overridden(weak.bits, strong),
    type: strong.type ?? weak.type,
    key: strong.key ?? weak.key,
    nullable: strong.nullable ?? weak.nullable,
    convert: strong.convert ?? weak.convert,
    encode: strong.encode ?? weak.encode,
  };
}
