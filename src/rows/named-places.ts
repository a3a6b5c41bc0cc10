import type { Container, Place } from '../copy/plan/types.js';
import type { Witness } from '../copy/run.js';
import { type Issue, issueAt } from '../core/errors.js';
import { MAX_ISSUES } from '../core/limits.js';
import { cached } from '../core/objects.js';
import { type Path, pathOf, type Trail } from '../core/path.js';
import { describe } from '../core/text.js';
import type { ItemKey } from '../fields/rule.js';

/** A place of the record that the body names. */
export interface NamedPlace {
  /** The named places in the record's own container here, by key or old position. Without them, the value is new. */
  inner?: Map<unknown, NamedPlace>;
  /** What became of the record's own list here. */
  list?: { key: ItemKey | undefined; kept: number; order: number[] | undefined };
  /** The schema drops this key. */
  isUnknown?: boolean;
}

/** Where the item at `index` of a merged list stood in the record's, or -1 for a new one. */
export function oldPosition({ list }: NamedPlace, index: number): number {
  const position = list?.order?.[index] ?? index;
  return list && position < list.kept ? position : -1;
}

/** False for a path of the merged record whose value is still the stored one. */
export function isNamed(root: NamedPlace, path: Path): boolean {
  let place: NamedPlace | undefined = root;
  for (const key of path) {
    const oldKey: unknown = place.list ? oldPosition(place, Number(key)) : key;
    if (!place.inner || (place.list && oldKey === -1)) return true;
    place = place.inner.get(oldKey);
    if (!place) return false;
  }
  return true;
}

/** Collects the places that a merge takes the body to. What lies inside a new value needs no note, since all of it is named. */
export class NamedPlaces implements Witness {
  readonly root: NamedPlace = {};
  /** The items of the body that repeat a key. */
  readonly repeats: Issue[] = [];
  readonly #byTrail = new Map<Trail, NamedPlace>();

  #note(at: Trail): NamedPlace {
    return at ? cached(this.#byTrail, at, () => cached(this.#inside(at.up), at.key, () => ({}))) : this.root;
  }

  #inside(at: Trail): Map<unknown, NamedPlace> {
    const place = this.#note(at);
    place.inner ??= new Map();
    return place.inner;
  }

  entered({ at, container }: Place): void {
    if (!container?.isNew) this.#inside(at);
  }

  wrote({ at, container }: Place): void {
    if (!container?.isNew) this.#note(at);
  }

  joined({ at, terms }: Place, kept: number, order: Set<number> | undefined): void {
    const place = this.#byTrail.get(at);
    if (place?.inner) place.list = { key: terms.rule?.key, kept, order: order && [...order] };
  }

  repeated(at: Trail, key: unknown): void {
    const detail = `an earlier item of the body has the key ${describe(key)} too; send each item once`;
    if (this.repeats.length < MAX_ISSUES) this.repeats.push(issueAt(pathOf(at), 'AMBIGUOUS', detail));
  }

  withholds({ place, isNew }: Container, key: unknown): boolean {
    return !isNew && !!this.#inside(place.at).get(key)?.isUnknown;
  }
}
