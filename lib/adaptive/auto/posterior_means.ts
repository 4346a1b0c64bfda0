import type { Sample } from "../../core/sample.ts";
import { normalize } from "../../core/statistics.ts";
import { leastSquares, mix } from "../../primitives/solvers/least_squares.ts";
import { maximizeLikelihood } from "../../primitives/solvers/mixture_likelihood.ts";

/** A weak Dirichlet prior, in rows per class. It steadies weak classifiers and rare classes. */
const PSEUDO_COUNTS = 0.7;

/** The prior's weight per class against the rows'. It stays above round-off, so no share is 0. */
function priorShare(rows: number): number {
  return Math.max(PSEUDO_COUNTS / rows, 1e-8);
}

/** The mean, over rows of class likelihoods, of each class's probability under the given shares. */
function meanResponsibility(likelihoods: Sample, shares: readonly number[]): number[] {
  const { values, rows, width, weights, total } = likelihoods;
  const sums = new Float64Array(width);
  for (let row = 0, start = 0; row < rows; row++, start += width) {
    let density = 0;
    for (let k = 0; k < width; k++) density += shares[k] * values[start + k];
    const scale = weights[row] / total / density;
    for (let k = 0; k < width; k++) sums[k] += scale * values[start + k];
  }
  return shares.map((share, k) => share * sums[k]);
}

/** A mixture fitted to rows of class likelihoods. */
export interface MixtureFit {
  /** The likeliest shares of the population, the prior's rows included. */
  readonly population: number[];
  /** The expected shares among the rows at hand, to which the prior adds no rows. */
  readonly sample: number[];
}

/** Fits the mixture, under the weak prior. */
export function fitMixture(likelihoods: Sample): MixtureFit {
  const { prevalence: population } = maximizeLikelihood(
    likelihoods,
    priorShare(likelihoods.total) * likelihoods.total,
  );
  return { population, sample: meanResponsibility(likelihoods, population) };
}

/**
 * The fit, less the bias that the training rows show at its shares. Were the likelihoods right, the
 * training classes mixed in those shares would have those shares as their mean responsibilities;
 * this solves for the gap as PACC would, so it holds even where the likelihoods are wrong.
 */
export function corrected(
  { population, sample }: MixtureFit,
  trainingByClass: readonly Sample[],
  testRows: number,
): number[] {
  const confusion = trainingByClass.map((rows) => meanResponsibility(rows, population));
  const prior = priorShare(testRows);
  const damped = confusion.map((row, k) => row.with(k, row[k] + prior / population[k]));
  const { prevalence } = leastSquares(damped).solve(population.map((share) => share + prior));
  const moved = mix([sample, prevalence, population], [1, 1, -1]);
  return normalize(moved.map((share) => Math.max(share, 0)));
}
