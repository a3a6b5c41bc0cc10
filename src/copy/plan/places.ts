import { extend } from '../../core/path.js';
import type { Type } from '../../core/types.js';
import { rulesUnder } from '../../fields/lookup.js';
import { UNGUARDED } from '../../fields/strategies.js';
import { covering } from '../../guards/cover.js';
import type { CopyOptions } from '../options/types.js';
import type { Holder, Place, Terms } from './types.js';

/** The field is to stay as it is. */
export const KEPT: unique symbol = /* @__PURE__ */ Symbol();

/** The field keeps its object, and the source was merged into that. */
export const FILLED: unique symbol = /* @__PURE__ */ Symbol();

/** The place of a call's whole target. */
export function rootPlace(terms: Terms, type?: Type): Place {
  return { at: undefined, holder: undefined, terms, type, behind: undefined, draft: FILLED, original: undefined };
}

/** The place one key down in a container. */
export function placeIn(holder: Holder, key: unknown, terms: Terms, itemType?: Type): Place {
  const { at, behind } = holder.place;
  return {
    at: extend(at, key),
    holder,
    terms,
    type: terms.rule?.type ?? itemType,
    behind,
    draft: FILLED,
    original: undefined,
  };
}

/** The same place under other terms. */
export function amended(place: Place, changes: Partial<Terms>): Place {
  return { ...place, terms: { ...place.terms, ...changes, shelf: undefined } };
}

/** A holder whose guards also cover where its object, and `other`, keep the guarded fields. */
export function covered<Kept extends Holder>({ tag }: CopyOptions, holder: Kept, other?: object): Kept {
  const { cursor: given, strategies } = holder.place.terms;
  const cover = (cursor: Terms['cursor'], object?: object): Terms['cursor'] =>
    object && !(strategies & UNGUARDED) ? covering(object, cursor, rulesUnder(object, tag)) : cursor;
  const cursor = cover(cover(given, holder.object), other);
  return cursor === given ? holder : { ...holder, place: amended(holder.place, { cursor }) };
}
