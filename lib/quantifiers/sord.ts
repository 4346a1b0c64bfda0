import type { NoDetails } from "../core/method.ts";
import { clamp } from "../core/statistics.ts";
import { type Cumulative, cumulative, ratesOf } from "../primitives/cumulative.ts";
import { weightedMedian } from "../primitives/weighted_median.ts";
import { type BinaryQuantifier, binaryQuantifier } from "./binary.ts";
import type { BinarySolution, BinaryTraining } from "./two_classes.ts";

/** Prepares to match mixtures of the two classes' distribution functions to a test sample's. */
export function cumulativeMatcher(
  { positives, negatives }: BinaryTraining,
): (test: Cumulative) => BinarySolution<NoDetails> {
  const { thresholds, truePositive, falsePositive } = ratesOf(positives, negatives);
  const room = { ratios: new Float64Array(0), weights: new Float64Array(0) };
  return ({ values, below }) => {
    const steps = thresholds.length + values.length;
    if (room.ratios.length < 2 * steps) {
      Object.assign(room, {
        ratios: new Float64Array(2 * steps),
        weights: new Float64Array(2 * steps),
      });
    }
    const { ratios, weights } = room;
    // Between two neighbouring scores the area is gap·|α·spread − excess|: weight·|α − ratio|.
    let [count, fixedArea, last] = [0, 0, Math.min(thresholds[0], values[0])];
    for (let i = 0, j = 0; i < thresholds.length || j < values.length;) {
      const inside = i < thresholds.length;
      const nextTrain = inside ? thresholds[i] : Infinity;
      const nextTest = j < values.length ? values[j] : Infinity;
      const next = Math.min(nextTrain, nextTest);
      const spread = inside ? truePositive[i] - falsePositive[i] : 0;
      const excess = 1 - below[j] - (inside ? falsePositive[i] : 0);
      const weight = (next - last) * Math.abs(spread);
      if (Math.abs(spread) > 1e-12 && weight > 0) {
        ratios[count] = excess / spread;
        weights[count++] = weight;
      } else {
        fixedArea += (next - last) * Math.abs(excess);
      }
      last = next;
      i += Number(nextTrain === next);
      j += Number(nextTest === next);
    }
    if (count === 0) return { alpha: undefined };
    const [spareRatios, spareWeights] = [ratios, weights].map((list) =>
      list.copyWithin(steps, 0, count).subarray(steps)
    );
    const alpha = clamp(weightedMedian(spareRatios, spareWeights, count), 0, 1);
    let distance = fixedArea;
    for (let i = 0; i < count; i++) distance += weights[i] * Math.abs(alpha - ratios[i]);
    return { alpha, distance };
  };
}

/**
 * SORD (Maletzke, dos Reis, Cherman and Batista 2019): the mixture whose distribution function
 * encloses the least area with the test sample's. It has no bins, and the minimum is a weighted
 * median, so it needs no search.
 *
 * @example
 * ```ts
 * import { sord } from "@prevalence/quantify";
 *
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * sord([0.1, 0.2, 0.6, 0.4, 0.8, 0.9], labels, [0.2, 0.4, 0.8, 0.9]).byClass;
 * ```
 */
export const sord: BinaryQuantifier = binaryQuantifier("sord", {}, (training) => {
  const match = cumulativeMatcher(training);
  return (test) => match(cumulative(test));
});
