import type { Dictionary } from '../../core/objects.js';
import type { Lane } from './types.js';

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

/** Keeps a new instance for the general engine, should that take over. */
export function noteMade(lane: Lane, object: Dictionary): Dictionary {
  lane.made = { object, earlier: lane.made };
  return object;
}
