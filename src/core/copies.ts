/** What a clone needs of a table from each original to its copy. A Map will do. */
export interface CopyTable {
  get(original: unknown): unknown;
  set(original: unknown, copy: unknown): unknown;
}

/** Up to this many originals, a search through their list is faster than hashing one. */
const LISTED = 32;

/** Stands for no original. As the first item of the lists, it also makes them lists of objects, whose `push` is inlined. */
const NONE = {};

/**
 * The copy of each object that a clone has met. Nearly every object is looked up once, not found, and then set, and a Map would
 * hash it twice for that. Here the lookup keeps a place for it: in a list, then in a Set, and in a Map only after a repeat there.
 */
export class Copies implements CopyTable {
  private readonly copies: unknown[] = [NONE];
  private readonly list: unknown[] = [NONE];
  private met: Set<unknown> | undefined = undefined;
  private places: Map<unknown, number> | undefined = undefined;
  private newest: unknown = NONE;

  /** The place of an original that was met before. A new one is noted for the next place. */
  private earlierPlace(original: unknown): number | undefined {
    const { list, met } = this;
    const next = this.copies.length;
    if (met === undefined) {
      for (let place = 1; place < next; place++) if (list[place] === original) return place;
      if (list.push(original) > LISTED) this.met = new Set(list);
      return undefined;
    }
    const isNew = this.places === undefined && met.add(original).size > next;
    return isNew ? undefined : this.placeInMap(original, met);
  }

  private placeInMap(original: unknown, met: Set<unknown>): number | undefined {
    this.places ??= new Map(Array.from(met, (each, place) => [each, place]));
    const place = this.places.get(original);
    if (place === undefined) this.places.set(original, this.copies.length);
    return place;
  }

  private placeOf(original: unknown): number {
    if (original === this.newest) return this.copies.length - 1;
    const place = this.earlierPlace(original);
    if (place !== undefined) return place;
    this.newest = original;
    return this.copies.push(undefined) - 1;
  }

  get(original: unknown): unknown {
    return this.copies[this.placeOf(original)];
  }

  set(original: unknown, copy: unknown): this {
    this.copies[original === this.newest ? this.copies.length - 1 : this.placeOf(original)] = copy;
    return this;
  }

  /** Forgets the copies of all that was met after `original`. */
  dropAfter(original: unknown): void {
    this.copies.fill(undefined, this.placeOf(original) + 1);
  }

  /** All that was looked up or set, in that order. */
  originals(): unknown[] {
    return [...(this.places?.keys() ?? this.met ?? this.list)].slice(1);
  }

  /** Each original that has a copy, with that copy. */
  pairs(): [original: unknown, copy: unknown][] {
    return this.originals()
      .map((original, index): [unknown, unknown] => [original, this.copies[index + 1]])
      .filter(([, copy]) => copy !== undefined);
  }
}
