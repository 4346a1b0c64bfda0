import { columnMeans, type Sample, withValues } from "../../core/sample.ts";
import { sum } from "../../core/statistics.ts";
import { fitDensities } from "../../primitives/kde/densities.ts";

/** Each class's likelihood by a kernel density estimate, on a scale of each row's own. */
export interface KernelLikelihoods {
  likelihoodsOf(scores: Sample): Float64Array;
  /** The same for training rows of class `own`, each less its own kernel; `fallback` if isolated. */
  leftOut(scores: Sample, own: number, fallback: Float64Array): Float64Array;
}

/** A class is lifted until its mean score, over equally common classes, is this part of 1/K. */
const LEAST_MEAN_SCORE = 0.6;
const LIFTING_ROUNDS = 4;

/** Below this part of a row's own kernel, the other kernels are lost in the sums' error. */
const ISOLATED = 1e-3;

/** The scores under other class priors, by Bayes' rule. */
function rescaled(scores: Sample, factors: readonly number[]): Sample {
  if (factors.every((factor) => factor === 1)) return scores;
  const { width } = scores;
  const values = scores.values.slice();
  for (let start = 0; start < values.length; start += width) {
    let total = 0;
    for (let k = 0; k < width; k++) total += values[start + k] *= factors[k];
    for (let k = 0; k < width; k++) values[start + k] /= total;
  }
  return withValues(scores, values, width);
}

/**
 * A class that was rare in training has all its scores within a bandwidth of 0, where smoothing
 * blurs it with the rest and KDEy-ML finds a fraction of it. These factors spread such scores out.
 */
function liftingFactors(byClass: readonly Sample[]): number[] {
  let factors = byClass.map(() => 1);
  for (let round = 0; round < LIFTING_ROUNDS; round++) {
    const means = byClass.map((rows) => columnMeans(rescaled(rows, factors)));
    const lifts = factors.map((_, k) =>
      LEAST_MEAN_SCORE / (sum(means.map((row) => row[k])) + 1e-3)
    );
    if (lifts.every((lift) => lift <= 1)) break;
    factors = factors.map((factor, k) => factor * Math.max(lifts[k], 1));
  }
  return factors;
}

/** Fits KDEy-ML's densities. */
export function fitKernelLikelihoods(byClass: readonly Sample[]): KernelLikelihoods {
  const factors = liftingFactors(byClass);
  const lifted = byClass.map((rows) => rescaled(rows, factors));
  const densitiesAt = fitDensities(lifted, { kernel: "gaussian", bandwidth: 0.1 });
  return {
    likelihoodsOf: (scores) => densitiesAt(rescaled(scores, factors)).values,
    leftOut(scores, own, fallback) {
      const { values, logScales, logPeak } = densitiesAt(rescaled(scores, factors));
      const { total, width } = byClass[own];
      for (let row = 0, start = 0; row < scores.rows; row++, start += width) {
        const part = Math.min(scores.weights[row], 1, total / 2) / total;
        const ownKernel = part * Math.exp(logPeak - logScales[row]);
        values[start + own] = Math.max(values[start + own] - ownKernel, 0) / (1 - part);
        if (sum(values.subarray(start, start + width)) > ISOLATED * ownKernel) continue;
        values.set(fallback.subarray(start, start + width), start);
      }
      return values;
    },
  };
}
