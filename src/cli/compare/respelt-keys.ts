import { type Change, defineValue } from 'deepsmith';
import { hasTwoMeanings, spellingsOf } from '../data/key-spelling.js';
import { type Fields, TEXT } from '../data/values.js';
import { isOpen } from './tags.js';

// `on` and `"on"` are one key to the comparison, and two to a reader of YAML 1.1. To find where a key has changed its
// spelling, its object gets a field for the spelling while it is compared.

/** How one object spells a key. */
export class KeySpelling {
  constructor(
    readonly holder: Fields,
    readonly key: string,
    readonly spelling: string,
  ) {}

  get isBare(): boolean {
    return this.spelling === this.key;
  }

  /** The name of the field that it stands in. */
  get field(): string {
    return `the key ${this.key}`;
  }

  get [TEXT](): string {
    return this.spelling;
  }
}

defineValue(KeySpelling, { encode: ({ isBare }) => isBare });

function spellingsIn(value: unknown, found: KeySpelling[] = []): KeySpelling[] {
  if (!isOpen(value)) return found;
  const hasMarks = Object.getOwnPropertySymbols(value).length > 0;
  for (const [key, part] of Object.entries(value)) {
    const [spelling] = hasMarks && hasTwoMeanings(key) ? spellingsOf(value, key) : [];
    if (spelling) found.push(new KeySpelling(value, key, spelling));
    spellingsIn(part, found);
  }
  return found;
}

/** The spellings of the keys that one value has bare, and the other in quotes, at any place. */
export function disputedSpellings(versions: unknown[]): KeySpelling[] {
  const sides = versions.map((value) => spellingsIn(value));
  const known = sides.map((side) => new Set(side.map(({ isBare, key }) => `${isBare} ${key}`)));
  return sides.flatMap((side, index) => side.filter(({ isBare, key }) => known[1 - index].has(`${!isBare} ${key}`)));
}

/** Runs `action` while the spellings are fields of their objects. */
export function withSpellingFields<Result>(spellings: KeySpelling[], action: () => Result): Result {
  const added = spellings.filter(({ holder, field }) => !Object.hasOwn(holder, field));
  for (const spelling of added) spelling.holder[spelling.field] = spelling;
  try {
    return action();
  } finally {
    for (const { holder, field } of added) delete holder[field];
  }
}

/** The old and the new spelling that a change is about. A change of data has none. */
export function spellingsOfChange(change: Change): KeySpelling[] {
  const { oldValue, value } = change as { oldValue?: unknown; value?: unknown };
  return [oldValue, value].filter((each) => each instanceof KeySpelling);
}
