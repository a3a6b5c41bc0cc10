import type { Dictionary } from '../../core/objects.js';
import type { Trail } from '../../core/path.js';
import type { UserClass } from '../../core/types.js';
import type { Construction, Lane } from './types.js';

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

/** Holds back the write of a field. */
export function hold(lane: Lane, object: Dictionary, within: Trail, key: string, value: unknown, old: unknown): void {
  lane.writes.push({ object, within, key, value, old });
}

/** Notes that a constructor is about to run. The caller gives the note its instance. */
export function noteMaking(lane: Lane, Class: UserClass): Construction {
  lane.made = { Class, instance: undefined, earlier: lane.made };
  return lane.made;
}
