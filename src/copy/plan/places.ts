import { extend } from '../../core/path.js';
import { sharePrototype } from '../../core/reflection.js';
import type { Type } from '../../core/types.js';
import { rulesUnder } from '../../fields/lookup.js';
import { UNGUARDED } from '../../fields/strategies.js';
import { covering } from '../../guards/cover.js';
import type { Purpose } from '../../guards/hiding-places.js';
import type { CopyOptions } from '../options/types.js';
import type { Container, Place, Terms } from './types.js';

/** The field is to stay as it is. */
export const KEPT: unique symbol = /* @__PURE__ */ Symbol();

/** The field keeps its object, and the source was merged into that. */
export const FILLED: unique symbol = /* @__PURE__ */ Symbol();

/** The place of a call's whole target. */
export function rootPlace(terms: Terms, type?: Type): Place {
  return { at: undefined, container: undefined, terms, type, behind: undefined, draft: FILLED, original: undefined };
}

/** The place one key down in a container. */
export function placeIn(container: Container, key: unknown, terms: Terms, itemType?: Type): Place {
  const { at, behind } = container.place;
  return {
    at: extend(at, key),
    container,
    terms,
    type: terms.rule?.type ?? itemType,
    behind,
    draft: FILLED,
    original: undefined,
  };
}

/** The same place under other terms. */
export function amended(place: Place, changes: Partial<Terms>): Place {
  return { ...place, terms: { ...place.terms, ...changes, planCache: undefined } };
}

/** A container whose guards also cover where its object keeps the guarded fields, and where its `source` does. */
export function covered<Kept extends Container>(
  { tag }: CopyOptions,
  container: Kept,
  purpose: Purpose,
  source?: object,
): Kept {
  const { cursor: given, strategies } = container.place.terms;
  if (strategies & UNGUARDED) return container;
  let cursor = covering(container.object, given, rulesUnder(container.object, tag), purpose);
  // A source of the target's own class shows the target nothing that it does not hide itself.
  if (source)
    cursor = covering(
      source,
      cursor,
      rulesUnder(source, tag),
      sharePrototype(source, container.object) ? purpose : 'show',
    );
  return cursor === given ? container : { ...container, place: amended(container.place, { cursor }) };
}
