/** The sum of the values. */
export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** The arithmetic mean. */
export function average(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** The sum of the entries' products. */
export function dot(first: ArrayLike<number>, second: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < first.length; i++) total += first[i] * second[i];
  return total;
}

/** The values divided by their sum. */
export function normalize(values: ArrayLike<number>): number[] {
  const total = sum(values);
  const shares: number[] = [];
  for (let i = 0; i < values.length; i++) shares.push(values[i] / total);
  return shares;
}

/** The nearest value in [low, high]. */
export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** The quantile at `level`, interpolated linearly between the two nearest values. */
export function quantile(values: ArrayLike<number>, level: number): number {
  const sorted = new Float64Array(values).sort();
  const position = level * (sorted.length - 1);
  const below = sorted[Math.floor(position)];
  const above = sorted[Math.ceil(position)];
  return below === above ? below : below + (position % 1) * (above - below);
}

/** The middle value, or the mean of the middle two. */
export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** The index of the first largest value. */
export function argmax(values: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i;
  return best;
}

/** The index of the first least value. */
export function argmin(values: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1, least = values[0]; i < values.length; i++) {
    if (values[i] < least) least = values[best = i];
  }
  return best;
}

/** How many of the ascending `sorted` values are below `value`. */
export function countBelow(sorted: Float64Array, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
