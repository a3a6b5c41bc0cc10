import type { Entry } from '../data/tree.js';

/** What changes between two entries that stay, or before the first or after the last of them. */
export interface Gap {
  previous?: Entry;
  next?: Entry;
  removed: Entry[];
  /** The text of each new entry. */
  inserted: string[];
}

/** The gaps in which something changes. The old entries that stay stand in their order among the new ones. */
export function gapsOf(entries: Entry[], editedEntries: (Entry | string)[]): Gap[] {
  const gaps: Gap[] = [];
  let gap: Gap = { removed: [], inserted: [] };
  let index = 0;
  for (const edited of [...editedEntries, undefined]) {
    if (typeof edited === 'string') {
      gap.inserted.push(edited);
      continue;
    }
    while (entries[index] !== edited) gap.removed.push(entries[index++]);
    index++;
    if (gap.removed.length || gap.inserted.length) gaps.push({ ...gap, next: edited });
    gap = { previous: edited, removed: [], inserted: [] };
  }
  return gaps;
}
