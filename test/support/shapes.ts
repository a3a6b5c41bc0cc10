/** `length` containers, each inside the next. */
export function chain(length, wrap = (next) => ({ next }), end = null) {
  let node = end;
  for (let index = 0; index < length; index++) node = wrap(node);
  return node;
}

/** Levels that each point twice at the next: few objects, and 2^levels paths. */
export function doubling(levels, end = { leaf: 1 }) {
  return chain(levels, (next) => ({ left: next, right: next }), end);
}

/** An array with one item, at index 3,000,000,000. */
export function sparse(item) {
  const array = [];
  array[3_000_000_000] = item;
  return array;
}

/** An object that holds itself under `self`. */
export function looped(fields) {
  const object = { ...fields };
  object.self = object;
  return object;
}

/** A shuffled copy that is the same on every run. */
export function shuffled(items) {
  const result = [...items];
  let seed = 7;
  for (let index = result.length - 1; index > 0; index--) {
    seed = (seed * 48271) % 2147483647;
    const other = seed % (index + 1);
    [result[index], result[other]] = [result[other], result[index]];
  }
  return result;
}

export function times(length, make) {
  return Array.from({ length }, (_, index) => make(index));
}
