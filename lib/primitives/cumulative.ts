import { type Sample, tally } from "../core/sample.ts";
import { countBelow } from "../core/statistics.ts";

/** The empirical distribution function of one column. */
export interface Cumulative {
  /** The distinct values, ascending. */
  readonly values: Float64Array;
  /** The share of the rows below each value, and then 1. */
  readonly below: Float64Array;
}

/** The distribution function of a sample of width 1. */
export function cumulative(sample: Sample): Cumulative {
  const { values, weights, total } = tally(sample);
  const below = new Float64Array(values.length + 1);
  for (let i = 0, passed = 0; i < values.length; i++) {
    passed += weights[i];
    below[i + 1] = passed / total;
  }
  return { values, below };
}

/** The share of the rows at or above a threshold. */
export function shareFrom({ values, below }: Cumulative, threshold: number): number {
  return 1 - below[countBelow(values, threshold)];
}

/** The same for each of some ascending thresholds, in one pass. */
export function sharesFrom({ values, below }: Cumulative, thresholds: Float64Array): Float64Array {
  const shares = new Float64Array(thresholds.length);
  for (let i = 0, at = 0; i < thresholds.length; i++) {
    while (at < values.length && values[at] < thresholds[i]) at++;
    shares[i] = 1 - below[at];
  }
  return shares;
}

/** The distinct values of two ascending lists of distinct values, ascending. */
function union(first: Float64Array, second: Float64Array): Float64Array {
  const merged = new Float64Array(first.length + second.length);
  let count = 0;
  for (let i = 0, j = 0; i < first.length || j < second.length;) {
    const a = i < first.length ? first[i] : Infinity;
    const b = j < second.length ? second[j] : Infinity;
    merged[count++] = a < b ? a : b;
    if (a <= b) i++;
    if (b <= a) j++;
  }
  return merged.subarray(0, count);
}

/** How often each class's scores reach each distinct training score. */
export interface Rates {
  readonly thresholds: Float64Array;
  readonly truePositive: Float64Array;
  readonly falsePositive: Float64Array;
}

/** The points of the ROC curve, by ascending threshold. */
export function ratesOf(positives: Sample, negatives: Sample): Rates {
  return ratesBetween(cumulative(positives), cumulative(negatives));
}

/** The same, from the distribution functions of the positives and the negatives. */
export function ratesBetween(high: Cumulative, low: Cumulative): Rates {
  const thresholds = union(high.values, low.values);
  return {
    thresholds,
    truePositive: sharesFrom(high, thresholds),
    falsePositive: sharesFrom(low, thresholds),
  };
}
