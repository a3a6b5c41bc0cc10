import { isNil, isObject } from '../../core/objects.js';
import { slotFor } from '../../core/pair-table.js';
import type { Type } from '../../core/types.js';
import { shelfOf } from '../plan/shelf.js';
import type { Field, Holder, Terms } from '../plan/types.js';
import type { CopyRun } from '../run.js';
import { enter } from './lane.js';
import { forget, meet } from './memory.js';
import { newSite, siteOfItem } from './sites.js';
import { isAssignable } from './tables.js';
import type { Site } from './types.js';
import { isAlike, MISS, settleSimple } from './values.js';

// The general engine takes several times as long over a value as the lane. So that one setter or schema does not slow a whole
// call, the engine offers the lane each primitive, and each container that no one else can see yet.

/** Containers are offered down to this depth, which bounds how often the lane can try one value. */
const MAX_OFFER_DEPTH = 4;

function settleContainer(run: CopyRun, holder: Holder, site: Site, source: object, present: unknown): unknown {
  const { lane } = run;
  const depth = (holder.place.at?.depth ?? 0) + 1;
  if (!lane || !site.isServed || depth > MAX_OFFER_DEPTH) return MISS;
  lane.builtByEngine = undefined;
  // A way back to what is being walked is a cycle.
  for (let above: Holder | undefined = holder; above; above = above.place.holder) {
    meet(lane, above.object);
    meet(lane, above.source as object);
  }
  run.built ??= new Map();
  lane.builtByEngine = run.built;
  const result = enter(lane, site, source, present, depth, !!holder.holdsDefaults);
  for (let each = lane.built; each; each = each.earlier)
    slotFor(run.built, each.source, each.site.type, shelfOf(run, each.site.terms)).note = each.object;
  forget(lane, false);
  return result;
}

/** True for a field that holds what a constructor has just given it, with no setter on the way. */
function isDefault({ object, kind, place, isNew, holdsDefaults }: Holder, { key }: Field): boolean {
  const isMade = isNew && !!holdsDefaults && !place.behind;
  return isMade && (kind === 'instance' || kind === 'plain') && isAssignable(object, key as string);
}

/** What the lane makes of a field's source: a value, `KEPT`, or `MISS`. */
export function offerField(
  run: CopyRun,
  holder: Holder,
  field: Field,
  terms: Terms,
  source: unknown,
  present: unknown,
): unknown {
  let site = terms.fieldSite as Site | undefined;
  if (site?.terms !== terms) terms.fieldSite = site = newSite(terms, terms.rule?.type, field.nilType);
  if (site.takesAlike && isAlike(source, present)) return source;
  if (!isObject(source)) return source === undefined ? MISS : settleSimple(run.options, site, source, present);
  return isNil(present) || isDefault(holder, field) ? settleContainer(run, holder, site, source, present) : MISS;
}

/** What the lane makes of a list's new item: a value, or `MISS`. */
export function offerItem(
  run: CopyRun,
  list: Holder,
  terms: Terms,
  itemType: Type | undefined,
  source: unknown,
): unknown {
  let known = terms.itemSite as [Terms, Type | undefined, Site] | undefined;
  if (known?.[0] !== terms || known[1] !== itemType)
    terms.itemSite = known = [terms, itemType, siteOfItem(terms, itemType)];
  const site = known[2];
  if (site.takesAlike && isAlike(source, source)) return source;
  if (isObject(source)) return site.type ? settleContainer(run, list, site, source, undefined) : MISS;
  return isNil(source) ? MISS : settleSimple(run.options, site, source, undefined);
}
