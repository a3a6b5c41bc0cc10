import { isObject } from '../core/objects.js';
import { registry } from '../core/registry.js';
import { type InstanceOptions, isInstance } from '../core/values/kinds.js';
import { kindBelow } from '../core/values/traits.js';
import { equalWith } from './equal.js';
import { type Scope, scopeAt, scopeBelowRoot } from './scope.js';
import { EqualityTable } from './table.js';

/** Up to this many pairs, trying them all costs less than hashing the items. */
const FEW_PAIRS = 36;

const MATCHED = /* @__PURE__ */ Symbol();
const BY_FIELDS = /* @__PURE__ */ scopeAt({ prototypes: false });

/** Items that newcomers are matched with, one to one. However often that is done, each item is hashed once. */
interface Pool {
  scope: Scope;
  items: unknown[];
  /** How many of the first `counted` items have each number of the table. */
  hashed?: { table: EqualityTable; counts: number[]; counted: number };
}

function unmatchedByTrial({ items, scope }: Pool, newcomers: unknown[]): unknown[] {
  const free = items.slice();
  const hasComparers = registry().active.comparers;
  return newcomers.filter((newcomer) => {
    const isEqual = (item: unknown): boolean => item !== MATCHED && equalWith(scope, item, newcomer);
    const match = typeof newcomer === 'string' && !hasComparers ? free.indexOf(newcomer) : free.findIndex(isEqual);
    if (match >= 0) free[match] = MATCHED;
    return match < 0;
  });
}

function unmatched(pool: Pool, newcomers: unknown[]): unknown[] {
  if (!pool.items.length || !newcomers.length) return newcomers;
  if (pool.items.length * newcomers.length <= FEW_PAIRS) return unmatchedByTrial(pool, newcomers);
  pool.hashed ??= { table: new EqualityTable(pool.scope), counts: [], counted: 0 };
  const { table, counts, counted } = pool.hashed;
  for (const item of pool.items.slice(counted)) {
    const number = table.number(item);
    counts[number] = (counts[number] ?? 0) + 1;
  }
  pool.hashed.counted = pool.items.length;
  const used = new Map<number, number>();
  return newcomers.filter((newcomer) => {
    const number = table.number(newcomer);
    used.set(number, (used.get(number) ?? 0) + 1);
    return (used.get(number) as number) > (counts[number] ?? 0);
  });
}

/** The items of a list, as a union sees them. */
export interface Members extends Pool {
  /** The plain objects and the instances among the first `sorted` items. */
  records?: { plain: Pool; instances: Pool; sorted: number };
}

/** The members of a list that has these items. */
export function membersFrom(items: unknown[], options: InstanceOptions): Members {
  return { scope: scopeBelowRoot(options), items, hashed: undefined, records: undefined };
}

/** Leaves out each instance whose fields equal a plain member's, and the reverse. Two classes still differ. */
function withoutTwins(members: Members, newcomers: unknown[]): unknown[] {
  members.records ??= { plain: { scope: BY_FIELDS, items: [] }, instances: { scope: BY_FIELDS, items: [] }, sorted: 0 };
  const { plain, instances, sorted } = members.records;
  const poolOf = (item: unknown): Pool | undefined => {
    const kind = kindBelow(item, members.scope);
    return kind === 'plain' ? plain : isInstance(kind) ? instances : undefined;
  };
  for (const item of members.items.slice(sorted)) poolOf(item)?.items.push(item);
  members.records.sorted = members.items.length;
  const pools = newcomers.map(poolOf);
  const among = (pool: Pool): unknown[] => newcomers.filter((_, index) => pools[index] === pool);
  const kept = new Set([...unmatched(plain, among(instances)), ...unmatched(instances, among(plain))]);
  return newcomers.filter((item, index) => !pools[index] || kept.has(item));
}

/** Takes in and returns each newcomer that no still-unmatched member equals. */
export function unite(members: Members, newcomers: unknown[]): unknown[] {
  const unequal = unmatched(members, newcomers);
  const added = unequal.some(isObject) ? withoutTwins(members, unequal) : unequal;
  for (const item of added) members.items.push(item);
  return added;
}
