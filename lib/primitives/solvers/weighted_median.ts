const BUCKETS = 512;

/** Up to this many values, sorting is quicker than another round of buckets. */
const FEW = 16;

/** The values that may still be the median, and what is known of the others. */
interface Candidates {
  readonly values: number[];
  readonly weights: number[];
  /** The weight of the values below them. */
  readonly below: number;
  /** The least value above them. */
  readonly above: number;
}

/** Keeps the values in the bucket, of many from `low` to `high`, where the weight reaches `half`. */
function narrow(
  { values, weights, below, above }:
    & Omit<Candidates, "values" | "weights">
    & Record<"values" | "weights", ArrayLike<number>>,
  low: number,
  high: number,
  half: number,
): Candidates {
  const scale = (BUCKETS - 1) / (high - low);
  const totals = new Float64Array(BUCKETS);
  for (let i = 0; i < values.length; i++) totals[((values[i] - low) * scale) | 0] += weights[i];
  let bucket = 0;
  while (bucket < BUCKETS - 1 && below + totals[bucket] < half) below += totals[bucket++];
  const kept: Candidates = { values: [], weights: [], below, above };
  for (let i = 0; i < values.length; i++) {
    const own = ((values[i] - low) * scale) | 0;
    if (own === bucket) {
      kept.values.push(values[i]);
      kept.weights.push(weights[i]);
    }
    if (values[i] < above && own > bucket) above = values[i];
  }
  return { ...kept, above };
}

/**
 * The x that minimises Σ weight·|x − value|, for values in [0, 1] and weights above 0, in linear
 * time. Where a whole interval does, its middle.
 */
export function weightedMedian(values: Float64Array, weights: Float64Array): number {
  let half = 0;
  for (let i = 0; i < weights.length; i++) half += weights[i] / 2;
  const roundOff = half * 1e-11;
  let left = narrow({ values, weights, below: 0, above: Infinity }, 0, 1, half - roundOff);
  while (left.values.length > FEW) {
    let [low, high] = [1, 0];
    for (const value of left.values) [low, high] = [Math.min(low, value), Math.max(high, value)];
    if (high - low < 1e-15) break;
    left = narrow(left, low, high, half - roundOff);
  }
  const order = [...left.values.keys()].sort((a, b) => left.values[a] - left.values[b]);
  let [rank, reached] = [0, left.below + left.weights[order[0]]];
  while (rank < order.length - 1 && reached < half - roundOff) {
    reached += left.weights[order[++rank]];
  }
  const [value, next] = [left.values[order[rank]], left.values[order[rank + 1]] ?? left.above];
  return reached > half + roundOff || next === Infinity ? value : (value + next) / 2;
}
