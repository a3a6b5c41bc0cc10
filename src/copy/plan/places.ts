import { extend } from '../../core/path.js';
import { sharePrototype } from '../../core/reflection.js';
import type { Type } from '../../core/types.js';
import { rulesUnder } from '../../fields/lookup.js';
import { UNGUARDED } from '../../fields/strategies.js';
import { covering } from '../../guards/cover.js';
import type { Purpose } from '../../guards/hiding-places.js';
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
  return { ...place, terms: { ...place.terms, ...changes, planCache: undefined } };
}

/** A holder whose guards also cover where its object keeps the guarded fields, and where its `source` does. */
export function covered<Kept extends Holder>(
  { tag }: CopyOptions,
  holder: Kept,
  purpose: Purpose,
  source?: object,
): Kept {
  const { cursor: given, strategies } = holder.place.terms;
  if (strategies & UNGUARDED) return holder;
  let cursor = covering(holder.object, given, rulesUnder(holder.object, tag), purpose);
  // A source of the target's own class shows the target nothing that it does not hide itself.
  if (source)
    cursor = covering(
      source,
      cursor,
      rulesUnder(source, tag),
      sharePrototype(source, holder.object) ? purpose : 'show',
    );
  return cursor === given ? holder : { ...holder, place: amended(holder.place, { cursor }) };
}
