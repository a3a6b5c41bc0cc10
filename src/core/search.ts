/** The first index below `length` for which `isBefore` is false, or `length`. It must hold only for a leading run. */
export function firstNotBefore(length: number, isBefore: (index: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high; ) {
    const middle = (low + high) >> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
