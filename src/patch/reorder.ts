/** The ids of `list` that `others` all have too. */
function common(list: number[], ...others: Set<number>[]): string {
  return list.filter((id) => others.every((other) => other.has(id))).join();
}

/**
 * The order of a keyed list after both sides' edits, and whether they reordered it in different ways. The
 * side that reordered leads; each item that only the other has follows the item that it followed there.
 */
export function mergeOrder(lists: number[][]): [order: number[], clash: boolean] {
  const sets = lists.map((list) => new Set(list));
  const [base, ours, theirs] = lists.map((list) => common(list, ...sets));
  const leader = ours === base && theirs !== base ? 2 : 1;
  const followers = new Map<number, number[]>();
  let waiting: number[] = [];
  let run = waiting;
  for (const id of lists[3 - leader]) {
    if (!sets[leader].has(id)) run.push(id);
    else {
      run = [];
      followers.set(id, run);
    }
  }
  const order: number[] = [];
  for (const id of lists[leader]) {
    // What the leader put at the same place comes first.
    const next = followers.get(id);
    if (next) for (const follower of waiting) order.push(follower);
    waiting = next ?? waiting;
    order.push(id);
  }
  return [order.concat(waiting), ours !== base && theirs !== base && ours !== theirs];
}
