import type { Dictionary } from '../../core/objects.js';
import type { UserClass } from '../../core/types.js';
import type { Lane, Site } from './types.js';

/** Up to this many containers, looking through them costs less than a Set. */
const FEW_CONTAINERS = 12;

/** False for a container that was met before. Only the general engine keeps aliases and ends cycles. */
export function meet(lane: Lane, object: object): boolean {
  const { allMet } = lane;
  if (allMet) return allMet.size < allMet.add(object).size;
  let count = 0;
  for (let each = lane.firstMet; each; each = each.earlier, count++) if (each.object === object) return false;
  lane.firstMet = { object, earlier: lane.firstMet };
  if (count < FEW_CONTAINERS) return true;
  lane.allMet = new Set();
  for (let each: Lane['firstMet'] = lane.firstMet; each; each = each.earlier) lane.allMet.add(each.object);
  return true;
}

/** Notes a new container for the general engine, which may come to its source again. */
export function noteBuilt<Container extends object>(
  lane: Lane,
  site: Site,
  source: object,
  object: Container,
): Container {
  lane.built = { object, source, site, earlier: lane.built };
  return object;
}

/** An instance that was constructed before a surprise, if the next one is of this class. So no constructor runs twice. */
export function takeSpare(lane: Lane | undefined, Class: UserClass): Dictionary | undefined {
  const spare = lane?.spares;
  if (!spare || Object.getPrototypeOf(spare.object) !== Class.prototype) return undefined;
  lane.spares = spare.earlier;
  return spare.object as Dictionary;
}

/** Forgets one walk. The instances of one that came to nothing become spares. */
export function forget(lane: Lane, isVoid: boolean): void {
  for (let each = lane.built; isVoid && each; each = each.earlier)
    if (each.site.Class) lane.spares = { object: each.object, earlier: lane.spares };
  lane.first = lane.last = lane.firstMet = lane.allMet = lane.built = undefined;
}
