import { concatenate, type Sample, sampleOf } from "../../core/sample.ts";
import { normalize } from "../../core/statistics.ts";
import { crossEntropy, NEARLY_ZERO } from "../divergences.ts";
import type { Match } from "./least_squares.ts";
import { multiply, sumRows } from "./matrix.ts";
import { mixtureSolver } from "./simplex_newton.ts";

/** A Dirichlet prior is the same as some rows that can only belong to one class. */
function priorRows(width: number, pseudoCounts: number): Sample {
  const identity = new Float64Array(width * width);
  for (let k = 0; k < width; k++) identity[k * width + k] = 1;
  const weights = new Float64Array(width).fill(pseudoCounts);
  return sampleOf(identity, width, weights);
}

/** An EM step costs a fraction of a Newton step with many classes, and a few of them start it well. */
function stepsOfEm({ values, rows, width, weights }: Sample, steps: number): number[] {
  let shares = new Float64Array(width).fill(1);
  const scales = new Float64Array(rows);
  for (let step = 0; step < steps; step++) {
    multiply(values, shares, scales);
    for (let row = 0; row < rows; row++) scales[row] = weights[row] / (scales[row] + NEARLY_ZERO);
    const pulls = sumRows(values, scales);
    shares = new Float64Array(
      normalize(shares.map((share, k) => share * pulls[k] + Number.MIN_VALUE)),
    );
  }
  return Array.from(shares);
}

/**
 * The shares α that maximise Σ weight·log Σₖ αₖ·likelihoodₖ over the rows, plus Σ pseudoCounts·log αₖ.
 * A row's scale is free, but its largest entry should be far above 1e-100; a row of zeros has no
 * say. `distance` is the mean negative log-likelihood.
 */
export function maximizeLikelihood(
  likelihoods: Sample,
  pseudoCounts: number = 0,
): Match {
  const { width } = likelihoods;
  const rows = pseudoCounts === 0
    ? likelihoods
    : concatenate([likelihoods, priorRows(width, pseudoCounts)]);
  const shares = new Float64Array(rows.rows);
  for (let row = 0; row < shares.length; row++) shares[row] = rows.weights[row] / rows.total;
  return mixtureSolver(rows.values, width, crossEntropy)(
    shares,
    stepsOfEm(rows, width > 16 ? 3 : 1),
  );
}
