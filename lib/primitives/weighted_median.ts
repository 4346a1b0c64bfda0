/**
 * A value that minimises Σ weight·|x − value| over the first `count` values, in linear time. Where
 * a whole interval does, its middle. Reorders both arrays.
 */
export function weightedMedian(values: Float64Array, weights: Float64Array, count: number): number {
  let half = 0;
  for (let i = 0; i < count; i++) half += weights[i] / 2;
  const roundOff = half * 1e-11;
  // `below` is the weight set aside under the values in play; `above` is the least set aside over them.
  let [start, end, below, above] = [0, count, 0, Infinity];
  for (;;) {
    const [a, b, c] = [values[start], values[(start + end) >>> 1], values[end - 1]];
    const pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
    let [less, equal] = [0, 0];
    for (let i = start; i < end; i++) {
      less += weights[i] * Number(values[i] < pivot);
      equal += weights[i] * Number(values[i] === pivot);
    }
    const goesDown = less > 0 && below + less >= half - roundOff;
    const reached = below + less + equal;
    if (!goesDown && reached > half + roundOff) return pivot;
    let kept = start;
    for (let i = start; i < end; i++) {
      const value = values[i];
      values[kept] = value;
      weights[kept] = weights[i];
      kept += Number(goesDown ? value < pivot : value > pivot);
    }
    end = kept;
    if (goesDown) {
      above = pivot;
    } else if (reached >= half - roundOff || start === end) {
      for (let i = start; i < end; i++) above = Math.min(above, values[i]);
      return above === Infinity ? pivot : (pivot + above) / 2;
    } else {
      below = reached;
    }
  }
}
