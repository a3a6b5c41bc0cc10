import type { Entry } from '../data/tree.js';
import { isSameData } from '../data/values.js';
import { pairItems } from '../edit/pairing.js';
import { BASE, each, OURS, THEIRS, type Versions, type Way } from './hunks.js';
import { isLongText } from './leaves.js';
import type { Lineup, Merging, Slot } from './merging.js';
import type { Part } from './parts.js';

// The merge of the data says which items a list has. This finds the text for each of them.

/** For each value, the part that it is a version of. */
function partnersOf(parts: Part[], values: unknown[], key: string[] | undefined): (Part | undefined)[] {
  const entries = new Map(parts.map((part): [Entry, Part] => [{ node: part.node, start: part.start }, part]));
  const slots = pairItems([...entries.keys()], values, key);
  return slots.map(({ entry, moved, origin }) => entries.get((entry ?? origin ?? moved) as Entry));
}

/** For each part, the versions of its item. One that is new has only itself. */
function familiesOf(versions: Versions<Part[]>, key: string[] | undefined): Map<Part, Slot['parts']> {
  const families = new Map<Part, Slot['parts']>(versions[BASE].map((part) => [part, [part, undefined, undefined]]));
  for (const side of [OURS, THEIRS]) {
    const values = versions[side].map(({ node }) => node.value);
    partnersOf(versions[BASE], values, key).forEach((origin, index) => {
      const known = origin && families.get(origin);
      const family: Slot['parts'] = known && !known[side] ? known : [undefined, undefined, undefined];
      family[side] = versions[side][index];
      families.set(versions[side][index], family);
    });
  }
  return families;
}

/** True when the merge of the data took one version whole, and so overruled the edit of another. */
function overrules(winner: Part, parts: Slot['parts'], value: unknown): boolean {
  const [base, ...sides] = parts;
  const isTakenWhole = winner.node.entries ? winner.node.value === value : isSameData(winner.node.value, value);
  if (!isTakenWhole || parts.every(isLongText)) return false;
  return sides.some((part) => part && ![value, base?.node.value].some((same) => isSameData(part.node.value, same)));
}

/** Finds the text for each item of the merged list; `undefined` if an item has none. */
export function lineUpItems(merging: Merging, versions: Versions<Part[]>, { value, path }: Slot): Lineup | undefined {
  if (!Array.isArray(value)) return undefined;
  const families = familiesOf(versions, merging.key);
  const ways: Way[] = [...new Set<Way>([merging.way, OURS, THEIRS])];
  const partners = ways.map((way) => partnersOf(versions[way], value, merging.key));
  const places = new Map<Part, number>();
  const slots: Slot[] = [];
  for (const [index, item] of value.entries()) {
    const candidates = partners.map((parts) => parts[index]).filter((part) => !!part);
    const twins = candidates.filter(({ node }) => isSameData(node.value, item));
    const model = twins.find((part) => !places.has(part)) ?? twins[0] ?? candidates[0];
    if (!model) return undefined;
    const family = families.get(model) as Slot['parts'];
    // An item that both sides add is in two families.
    const isNewTwin = (part: Part, side: number): boolean =>
      !family[BASE] && families.get(part)?.[side] === part && !families.get(part)?.[BASE];
    const parts = each(family, (part, side) => part ?? twins.find((twin) => isNewTwin(twin, side)));
    for (const part of parts) if (part && !places.has(part)) places.set(part, index);
    const standing = overrules(model, parts, item) ? each(parts, (part) => (part === model ? part : undefined)) : parts;
    slots.push({ parts: standing, value: item, path: [...path, index] });
  }
  [...families].forEach(([part, family], nth) => {
    if (places.has(part)) return;
    for (const member of family) if (member && !places.has(member)) places.set(member, -1 - nth);
  });
  return { slots, places, isOrderBinding: true };
}
