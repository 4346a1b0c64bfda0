/**
 * Reorders `order` so that the item at `rank` is the one that sorting by `keys[item]`
 * would put there, with none larger before it and none smaller after it (Hoare's selection).
 */
export function selectRank(
  order: Int32Array,
  keys: Float64Array,
  rank: number,
): void {
  for (let [low, high] = [0, order.length - 1]; low < high;) {
    const [a, b, c] = [keys[order[low]], keys[order[rank]], keys[order[high]]];
    const pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
    let [left, right] = [low, high];
    while (left <= right) {
      while (keys[order[left]] < pivot) left++;
      while (keys[order[right]] > pivot) right--;
      if (left > right) break;
      const held = order[left];
      order[left++] = order[right];
      order[right--] = held;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
}

/** 0, 1, …, count − 1. */
export function indices(count: number): Int32Array {
  const order = new Int32Array(count);
  for (let i = 0; i < count; i++) order[i] = i;
  return order;
}
