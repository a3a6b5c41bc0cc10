import { equal } from '../../compare/equal.js';
import { DEFAULT_SCOPE } from '../../compare/scope.js';
import { EqualityTable } from '../../compare/table.js';
import { registry } from '../../core/registry.js';

/** Up to this many pairs, trying them all costs less than hashing the items. */
const FEW_PAIRS = 36;

const MATCHED = /* @__PURE__ */ Symbol();

/** The items that newcomers to a list are compared with. Many merges into one list hash each item once. */
export class Members {
  readonly #items: unknown[];
  #table: EqualityTable | undefined;
  /** How many of the first `#counted` items there are of each number in the table. */
  readonly #counts: number[] = [];
  #counted = 0;

  constructor(items: unknown[]) {
    this.#items = items;
  }

  /** Takes in and returns each newcomer that no still-unmatched member equals. */
  unite(newcomers: unknown[]): unknown[] {
    const isFew = this.#items.length * newcomers.length <= FEW_PAIRS;
    const added = isFew ? this.#unmatchedByTrial(newcomers) : this.#unmatchedByHash(newcomers);
    for (const item of added) this.#items.push(item);
    return added;
  }

  #unmatchedByTrial(newcomers: unknown[]): unknown[] {
    const free = this.#items.slice();
    const hasComparers = registry().active.comparers;
    const unmatched: unknown[] = [];
    for (const newcomer of newcomers) {
      const isSimple = typeof newcomer === 'string' && !hasComparers;
      const match = isSimple
        ? free.indexOf(newcomer)
        : free.findIndex((item) => item !== MATCHED && (item === newcomer || equal(item, newcomer)));
      if (match < 0) unmatched.push(newcomer);
      else free[match] = MATCHED;
    }
    return unmatched;
  }

  #unmatchedByHash(newcomers: unknown[]): unknown[] {
    this.#table ??= new EqualityTable(DEFAULT_SCOPE);
    const counts = this.#counts;
    for (const number of this.#table.number(this.#items.slice(this.#counted)))
      counts[number] = (counts[number] ?? 0) + 1;
    this.#counted = this.#items.length;
    const numbers = this.#table.number(newcomers);
    const used = new Map<number, number>();
    return newcomers.filter((_, index) => {
      const count = (used.get(numbers[index]) ?? 0) + 1;
      used.set(numbers[index], count);
      return count > (counts[numbers[index]] ?? 0);
    });
  }
}
