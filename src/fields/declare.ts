import { definablePrototype } from '../core/definitions.js';
import { refusal, relocate } from '../core/errors.js';
import { cached, isFunction, isObject, ownKeys } from '../core/objects.js';
import { aBoolean, aString, checkOptions, type OptionChecks } from '../core/options.js';
import { forgetResolved, registry } from '../core/registry.js';
import { describe } from '../core/text.js';
import { declarerOf } from './declarer.js';
import type { Declaration } from './lookup.js';
import { combine, type FieldRule, parseRule, type Rule } from './rule.js';
import { IGNORE } from './strategies.js';

/**
 * Puts rules in a named set, which a call selects with its `tag` option.
 *
 * @example
 * const forTheDatabase: RuleOptions = { tag: 'db' };
 */
export interface RuleOptions {
  tag?: string;
}

/**
 * What `field` returns. It works as a standard decorator and under `experimentalDecorators`.
 *
 * @example
 * const secret: FieldDecorator = field('-');
 */
export interface FieldDecorator {
  (value: unknown, context: { name: string | symbol; addInitializer(initializer: () => void): void }): void;
  (prototype: object, key: string | symbol, descriptor?: PropertyDescriptor): void;
}

type Declarations = Declaration[] & { decorated?: number };

function tagOf(options: RuleOptions, moreChecks?: OptionChecks): string {
  checkOptions(options, { tag: aString, ...moreChecks });
  return options.tag ?? '';
}

function parseClassRule(rule: FieldRule, tag: string): Rule {
  const hasType = isObject(rule as unknown) && 'type' in (rule as object);
  if (hasType && [(rule as Rule).type].flat(9).includes(undefined)) {
    throw refusal(
      'OPTIONS',
      'option type is undefined; with circular imports a class may not be loaded yet, so use defineFields once both are loaded',
    );
  }
  // As a first word it would be a name, and a comparison has no use for names.
  return parseRule(tag === 'diff' && rule === 'ignore' ? '-' : rule);
}

/** What two decorators on one field say together. The outer one runs later. */
function stacked(inner: Rule, outer: Rule): Rule {
  const rule = combine(inner, outer) as Rule;
  return { ...rule, bits: rule.bits | (inner.bits & IGNORE) };
}

/** Files a rule under the prototype or the decorator metadata of its class. */
function declare(owner: object, declaration: Declaration, byDecorator: boolean): void {
  const declarations = cached(registry().declaredRules, owner, () => []) as Declarations;
  // A standard decorator may get here as late as the first instance, yet `defineFields` must still win over it.
  const decorated = declarations.decorated ?? 0;
  const [tag, key, rule] = declaration;
  const inner = declarations
    .slice(0, byDecorator ? decorated : 0)
    .findLast((each) => each[0] === tag && each[1] === key);
  declarations.splice(
    byDecorator ? decorated : declarations.length,
    0,
    inner ? [tag, key, stacked(inner[2], rule)] : declaration,
  );
  declarations.decorated = decorated + Number(byDecorator);
  forgetResolved();
}

/**
 * Gives a field of a class its rule.
 *
 * @example
 * `class User { @field('user_name,omitempty') name = ''; }`
 */
export function field(rule: FieldRule, options: RuleOptions = {}): FieldDecorator {
  const tag = tagOf(options);
  const parsed = parseClassRule(rule, tag);
  return (owner: unknown, context: unknown): void => {
    if (isObject(context) ? context.static || context.private || context.kind === 'class' : isFunction(owner)) {
      throw refusal('OPTIONS', '@field is on a class, a static or a #private member; put it on a public field');
    }
    if (!isObject(context)) {
      declare(owner as object, [tag, context as PropertyKey, parsed], true);
      return;
    }
    const decorated = context as unknown as ClassFieldDecoratorContext<object>;
    if (isObject(context.metadata)) declare(context.metadata, [tag, decorated.name, parsed], true);
    // A standard decorator is not told its class. A build may have no metadata, and a class decorator may move it to a
    // wrapper, so the first instance files the rule too.
    const met = new WeakSet<object>();
    const filed = new WeakSet<object>();
    decorated.addInitializer(function (this: object): void {
      const prototype = Object.getPrototypeOf(this);
      if (met.has(prototype)) return;
      met.add(prototype);
      const declarer = declarerOf(prototype, decorated);
      if (!filed.has(declarer)) declare(declarer, [tag, decorated.name, parsed], true);
      filed.add(declarer);
    });
  };
}

/**
 * Gives the fields of a class their rules, without decorators. With `only`, the declared fields are all that the
 * class has, in every function but `clone`.
 *
 * @example
 * defineFields(User, { name: 'user_name,omitempty', passwordHash: '-' });
 */
export function defineFields<Instance extends object>(
  Class: abstract new (...parameters: never[]) => Instance,
  rules: { [Key in keyof Instance | (string & {})]?: FieldRule },
  options: RuleOptions & { only?: boolean } = {},
): void {
  const tag = tagOf(options, { only: aBoolean });
  if (tag && options.only) throw refusal('OPTIONS', '"only" holds for all tags; give it in a call without a tag');
  if (!isFunction(Class) || !Class.prototype || !isObject(rules)) {
    throw refusal('OPTIONS', `found ${describe(Class)} and ${describe(rules)}, wanted a class and its rules by field`);
  }
  if (options.only) definablePrototype(Class);
  const declarations = ownKeys(rules, true).map((key): Declaration => {
    try {
      return [tag, key, parseClassRule(Reflect.get(rules, key) as FieldRule, tag)];
    } catch (error) {
      throw relocate(error, [key]);
    }
  });
  for (const declaration of declarations) declare(Class.prototype, declaration, false);
  if (!options.only) return;
  const shared = registry();
  shared.closed ??= new WeakSet();
  shared.closed.add(Class.prototype);
  forgetResolved();
}
