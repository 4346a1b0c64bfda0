import { concatenate, type Sample, sampleOf } from "../core/sample.ts";
import { normalize } from "../core/statistics.ts";
import { crossEntropy } from "./divergences.ts";
import type { Match } from "./least_squares.ts";
import { mixtureSolver } from "./mixture.ts";

/** A Dirichlet prior is the same as some rows that can only belong to one class. */
function priorRows(width: number, pseudoCounts: number | ArrayLike<number>): Sample {
  const identity = new Float64Array(width * width);
  for (let k = 0; k < width; k++) identity[k * width + k] = 1;
  const weights = typeof pseudoCounts === "number"
    ? new Float64Array(width).fill(pseudoCounts)
    : Float64Array.from(pseudoCounts);
  return sampleOf(identity, width, weights);
}

/** One EM step from equal shares: it puts Newton's method near the answer. */
function meanResponsibility({ values, rows, width, weights }: Sample): number[] {
  const totals = new Float64Array(width).fill(Number.MIN_VALUE);
  for (let row = 0; row < rows; row++) {
    let density = 0;
    for (let k = 0; k < width; k++) density += values[row * width + k];
    if (density === 0) continue;
    const scale = weights[row] / density;
    for (let k = 0; k < width; k++) totals[k] += scale * values[row * width + k];
  }
  return normalize(totals);
}

/**
 * The shares α that maximise Σ weight·log Σₖ αₖ·likelihoodₖ over the rows, plus Σ pseudoCounts·log αₖ.
 * A row's scale is free, but its largest entry should be far above 1e-100; a row of zeros has no
 * say. `distance` is the mean negative log-likelihood.
 */
export function maximizeLikelihood(
  likelihoods: Sample,
  pseudoCounts: number | ArrayLike<number> = 0,
): Match {
  const { width } = likelihoods;
  const rows = pseudoCounts === 0
    ? likelihoods
    : concatenate([likelihoods, priorRows(width, pseudoCounts)]);
  const shares = new Float64Array(rows.rows);
  for (let row = 0; row < shares.length; row++) shares[row] = rows.weights[row] / rows.total;
  return mixtureSolver(rows.values, width, crossEntropy)(shares, meanResponsibility(rows));
}
