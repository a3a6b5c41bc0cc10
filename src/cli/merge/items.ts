import type { Entry } from '../data/tree.js';
import { isSameData } from '../data/values.js';
import { pairItems } from '../edit/pairing.js';
import { bodyAt, type EntryText } from '../edit/parts.js';
import { BASE, each, hunksOf, OURS, THEIRS, type Versions, type Winner, withHunks } from './hunks.js';
import { isLongText } from './leaves.js';
import { type Lineup, type MergedEntry, once, type TextMerge } from './merging.js';

// The merge of the data says which items a list has. This finds the text for each of them.

/**
 * For each value, the part that it is a version of. `signs` has one sign for each part and for each value. Those with
 * the same sign are paired without a look at their data, which is most of the work in a long list.
 */
function partnersOf(
  parts: EntryText[],
  values: unknown[],
  signs: unknown[][],
  key?: string[],
): (EntryText | undefined)[] {
  const numbers = new Map<unknown, number>();
  const [before, after] = signs.map((list) =>
    list.map((sign) => numbers.get(sign) ?? numbers.set(sign, numbers.size).size - 1),
  );
  const hunks = hunksOf(before, after);
  const gaps = hunks.map((hunk) => ({ ...hunk, items: hunk.items.map(() => undefined) }));
  const partners = withHunks<EntryText | undefined>(parts, gaps);
  // The item before each hunk goes along, so that no new item passes for one that went elsewhere.
  const rest = hunks.flatMap(({ start, end }) => parts.slice(Math.max(0, start - 1), end));
  const entries = new Map(rest.map((part): [Entry, EntryText] => [{ node: part.node, start: part.start }, part]));
  const along = new Set<EntryText | undefined>([undefined, ...rest]);
  const open = [...partners.keys()].filter((index) => along.has(partners[index]));
  pairItems(
    [...entries.keys()],
    open.map((index) => values[index]),
    key,
  ).forEach(({ entry, moved, origin }, nth) => {
    partners[open[nth]] ??= entries.get((entry ?? origin ?? moved) as Entry);
  });
  return partners;
}

/** For each of some versions, the part that each merged item is a version of. */
function sourcesOf(
  lists: EntryText[][],
  items: unknown[],
  families: Map<EntryText, unknown>,
  key?: string[],
): (EntryText | undefined)[][] {
  // The merged list shares the objects that it took whole.
  const known = new Map([...families].map(([{ node }, family]) => [node.value, family]));
  const signOf = (value: unknown): unknown => (typeof value === 'object' && value && known.get(value)) || value;
  const wanted = items.map(signOf);
  return lists.map((parts) => partnersOf(parts, items, [parts.map(({ node }) => signOf(node.value)), wanted], key));
}

/** For each part, the versions of its item. One that is new has only itself. */
function familiesOf(versions: Versions<EntryText[]>, key: string[] | undefined): Map<EntryText, MergedEntry['parts']> {
  const families = new Map<EntryText, MergedEntry['parts']>(
    versions[BASE].map((part) => [part, [part, undefined, undefined]]),
  );
  const texts = each(versions, (parts) => parts.map((part) => bodyAt(part, part.margin)));
  for (const side of [OURS, THEIRS]) {
    const values = versions[side].map(({ node }) => node.value);
    partnersOf(versions[BASE], values, [texts[BASE], texts[side]], key).forEach((origin, index) => {
      const known = origin && families.get(origin);
      const family: MergedEntry['parts'] = known && !known[side] ? known : [undefined, undefined, undefined];
      family[side] = versions[side][index];
      families.set(versions[side][index], family);
    });
  }
  return families;
}

/** True when the merge of the data took one version whole, and so overruled the edit of another. */
function overrules({ node }: EntryText, parts: MergedEntry['parts'], value: unknown): boolean {
  const [base, ...sides] = parts;
  const isTakenWhole = node.value === value || (!node.entries && isSameData(node.value, value));
  if (!isTakenWhole || parts.every(isLongText)) return false;
  return sides.some((part) => part && ![value, base?.node.value].some((same) => isSameData(part.node.value, same)));
}

/** Finds the text for each item of the merged list; `undefined` if an item has none. */
export function lineUpItems(
  merging: TextMerge,
  versions: Versions<EntryText[]>,
  { value, path }: MergedEntry,
): Lineup | undefined {
  if (!Array.isArray(value)) return undefined;
  const families = once(merging, versions, () => familiesOf(versions, merging.key));
  const ways: Winner[] = [...new Set<Winner>([merging.winner, OURS, THEIRS])];
  const partners = sourcesOf(
    ways.map((winner) => versions[winner]),
    value,
    families,
    merging.key,
  );
  const places = new Map<EntryText, number>();
  const mergedEntries: MergedEntry[] = [];
  for (const [index, item] of value.entries()) {
    const candidates = partners.map((parts) => parts[index]).filter((part) => !!part);
    const twins = candidates.filter(({ node }) => isSameData(node.value, item));
    const model = twins.find((part) => !places.has(part)) ?? twins[0] ?? candidates[0];
    if (!model) return undefined;
    const family = families.get(model) as MergedEntry['parts'];
    // An item that both sides add is in two families.
    const isNewTwin = (part: EntryText, side: number): boolean =>
      !family[BASE] && families.get(part)?.[side] === part && !families.get(part)?.[BASE];
    const parts = each(family, (part, side) => part ?? twins.find((twin) => isNewTwin(twin, side)));
    for (const part of parts) if (part && !places.has(part)) places.set(part, index);
    const standing = overrules(model, parts, item) ? each(parts, (part) => (part === model ? part : undefined)) : parts;
    mergedEntries.push({ parts: standing, value: item, path: [...path, index] });
  }
  [...families].forEach(([part, family], nth) => {
    if (places.has(part)) return;
    for (const member of family) if (member && !places.has(member)) places.set(member, -1 - nth);
  });
  return { mergedEntries, places, isOrderBinding: true };
}
