import { concatenate, type Sample, sampleOf } from "../../core/sample.ts";
import { clamp, normalize } from "../../core/statistics.ts";
import { crossEntropy, NEARLY_ZERO } from "../divergences.ts";
import type { Match } from "./least_squares.ts";
import { type LinearMap, linearMap } from "./linear_map.ts";
import { newtonSolver } from "./simplex_newton.ts";

/** A Dirichlet prior is the same as some rows that can only belong to one class. */
function priorRows(width: number, pseudoCounts: number): Sample {
  const identity = new Float64Array(width * width);
  for (let k = 0; k < width; k++) identity[k * width + k] = 1;
  const weights = new Float64Array(width).fill(pseudoCounts);
  return sampleOf(identity, width, weights);
}

/**
 * The exponents of some over-relaxed EM steps. As in Chebyshev's iteration, each damps the errors of
 * one rate of convergence, up to a fraction of missing information of 0.8.
 */
const RELAXATIONS = [1, 1.5, 5, 1.2, 2.5, 1.05];

/** An EM step costs a fraction of a Newton step with many classes, and a few of them start it well. */
function stepsOfEm(
  likelihoods: LinearMap,
  weights: Float64Array,
  start: readonly number[],
  relaxations: readonly number[],
): readonly number[] {
  const scales = new Float64Array(weights.length);
  return relaxations.reduce((shares, relaxation) => {
    likelihoods.multiply(shares, scales);
    for (let row = 0; row < scales.length; row++) {
      scales[row] = weights[row] / (scales[row] + NEARLY_ZERO);
    }
    const factors = likelihoods.sumRows(scales);
    return normalize(
      shares.map((share, k) =>
        share * factors[k] * clamp(factors[k] ** (relaxation - 1), 0.5, 2) + Number.MIN_VALUE
      ),
    );
  }, start);
}

/**
 * The shares α that maximise Σ weight·log Σₖ αₖ·likelihoodₖ over the rows, plus Σ pseudoCounts·log αₖ.
 * A row's scale is free, but its largest entry should be far above 1e-100; a row of zeros is
 * ignored. `distance` is the mean negative log-likelihood. A `start` near the answer saves steps.
 */
export function maximizeLikelihood(
  likelihoods: Sample,
  pseudoCounts: number = 0,
  start?: readonly number[],
): Match {
  const { width } = likelihoods;
  const { values, weights, total } = pseudoCounts === 0
    ? likelihoods
    : concatenate([likelihoods, priorRows(width, pseudoCounts)]);
  const matrix = linearMap(values, width);
  const rowShares = new Float64Array(weights.length);
  for (let row = 0; row < weights.length; row++) rowShares[row] = weights[row] / total;
  const relaxations = start || width <= 3 ? [1] : RELAXATIONS;
  const guess = stepsOfEm(matrix, rowShares, start ?? new Array(width).fill(1), relaxations);
  return newtonSolver(matrix, crossEntropy)(rowShares, guess);
}
