import type { Entry } from '../data/tree.js';

/** What changes between two entries that stay, or before the first or after the last of them. */
export interface Gap {
  previous?: Entry;
  next?: Entry;
  removed: Entry[];
  /** The text of each new entry. */
  inserted: string[];
}

/** The gaps in which something changes. `slots` has the old entries that stay, in their order, among the new ones. */
export function gapsOf(entries: Entry[], slots: (Entry | string)[]): Gap[] {
  const gaps: Gap[] = [];
  let gap: Gap = { removed: [], inserted: [] };
  let index = 0;
  for (const slot of [...slots, undefined]) {
    if (typeof slot === 'string') {
      gap.inserted.push(slot);
      continue;
    }
    while (entries[index] !== slot) gap.removed.push(entries[index++]);
    index++;
    if (gap.removed.length || gap.inserted.length) gaps.push({ ...gap, next: slot });
    gap = { previous: slot, removed: [], inserted: [] };
  }
  return gaps;
}
