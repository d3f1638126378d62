/** `values` if it has room for `size` entries, else a larger copy. */
export function withRoom(values: Int32Array, size: number): Int32Array {
  if (size <= values.length) return values;
  const larger = new Int32Array(Math.max(size, values.length * 2));
  larger.set(values);
  return larger;
}

/** The first index in [low, high) at which `reached` holds, or `high`. Once it holds, it must keep holding. */
export function firstIndex(low: number, high: number, reached: (index: number) => boolean): number {
  let start = low;
  let end = high;
  while (start < end) {
    const middle = (start + end) >>> 1;
    if (reached(middle)) end = middle;
    else start = middle + 1;
  }
  return start;
}

/** Above this, the runtime's sort repays the view that it needs. */
const SHORT_SORT = 48;

export function sortPrefix(values: Int32Array, count: number): void {
  if (count > SHORT_SORT) {
    values.subarray(0, count).sort();
    return;
  }
  for (let next = 1; next < count; next++) {
    const value = values[next];
    let at = next;
    for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}
