import { below, DEFAULT_SCOPE, type Scope } from '../compare/scope.js';
import { EqualityTable } from '../compare/table.js';
import { entriesOf } from '../core/containers.js';
import { cached, type Dictionary, isLiteral, isNil, shows } from '../core/objects.js';
import { isContainer } from '../core/values/kinds.js';
import { kindOf } from '../core/values/traits.js';
import { isUncompared } from '../guards/guards.js';

/** A field with its value. The members of a list or Set all stand under `MEMBER`. */
export type NamedValue = [name: unknown, value: unknown];

const MEMBER = /* @__PURE__ */ Symbol();
const NAMING_FIELDS = ['id', 'key', 'name'];

/** Tells which items of some versions of a list without a key are surely the same item. */
export class Identities {
  readonly #values = new EqualityTable(DEFAULT_SCOPE);
  readonly #fields = new Map<unknown, NamedValue[]>();
  /** For a list and a field's name, the items by the number of their value. */
  readonly #holders = new Map<unknown[], Map<unknown, Map<number, unknown[]>>>();

  /** `scope` is that of the items. */
  constructor(readonly scope: Scope) {}

  /** The fields that are compared. An item that is no container has none. */
  fieldsOf(item: unknown): NamedValue[] {
    const kind = kindOf(item);
    if (!isContainer(kind)) return [];
    return cached(this.#fields, item, () => {
      const entries = entriesOf(item as Dictionary, kind, false);
      const compared = entries.filter(([name]) => !isUncompared(below(this.scope, kind, name).cursor));
      return kind === 'Array' || kind === 'Set' ? compared.map(([, value]): NamedValue => [MEMBER, value]) : compared;
    });
  }

  /** The field that names an item: its `id`, `key` or `name`, or else its first text. */
  nameOf(item: unknown): NamedValue | undefined {
    const fields = this.fieldsOf(item);
    const named = NAMING_FIELDS.map((wanted) => fields.find(([name, value]) => name === wanted && !isNil(value)));
    return named.find(Boolean) ?? fields.find(([, value]) => typeof value === 'string');
  }

  /** The items of a list that have this field with this value. */
  holders(list: unknown[], [name, value]: NamedValue): unknown[] {
    const byName = cached(this.#holders, list, () => new Map<unknown, Map<number, unknown[]>>());
    return cached(byName, name, () => this.#index(list, name)).get(this.#values.number(value)) ?? [];
  }

  #index(list: unknown[], wanted: unknown): Map<number, unknown[]> {
    const index = new Map<number, unknown[]>();
    const file = (item: unknown, value: unknown): void => {
      const number = this.#values.number(value);
      const items = index.get(number);
      if (items) items.push(item);
      else index.set(number, [item]);
    };
    for (const item of list) {
      // Every item is looked at, so a plain one does not have its fields listed.
      if (isLiteral(item) && typeof wanted === 'string') {
        if (shows(item, wanted)) file(item, item[wanted]);
        continue;
      }
      const values = this.fieldsOf(item).flatMap(([name, value]) => (name === wanted ? [value] : []));
      for (const value of new Map(values.map((each) => [this.#values.number(each), each])).values()) file(item, value);
    }
    return index;
  }

  /** Those of `fields` that an item has too. */
  #keptBy(item: unknown, fields: NamedValue[]): NamedValue[] {
    const alone = [item];
    if (fields[0]?.[0] === MEMBER) return fields.filter((field) => this.holders(alone, field).length);
    const own = new Map(this.fieldsOf(item));
    return fields.filter(([name, value]) => this.#values.number(own.get(name)) === this.#values.number(value));
  }

  /** True when at most one item of a list has all these fields. */
  #singlesOut(list: unknown[], fields: NamedValue[]): boolean {
    const rarest = fields.map((field) => this.holders(list, field)).reduce((a, b) => (b.length < a.length ? b : a));
    const hasAll = (item: unknown): boolean => this.#keptBy(item, fields).length === fields.length;
    return rarest.length < 2 || rarest.filter(hasAll).length < 2;
  }

  /**
   * True when the versions of an item, the base's first, can only be one item of `lists`. Each side keeps its name, or
   * most of its fields if it has none, and no other item has what is kept.
   */
  areOneItem([original, ...edited]: unknown[], lists: unknown[][]): boolean {
    const name = this.nameOf(original);
    const fields = name ? [name] : this.fieldsOf(original);
    return edited.every((item) => {
      const kept = this.#keptBy(item, fields);
      return 2 * kept.length > fields.length && lists.every((list) => this.#singlesOut(list, kept));
    });
  }
}
