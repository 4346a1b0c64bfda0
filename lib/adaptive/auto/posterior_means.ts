import { concatenate, type Sample, sampleOf } from "../../core/sample.ts";
import { normalize } from "../../core/statistics.ts";
import { leastSquares, mix } from "../../primitives/solvers/least_squares.ts";
import { maximizeLikelihood } from "../../primitives/solvers/mixture_likelihood.ts";

/**
 * The prior on K shares is ∝ Π (αₖ + 1/K)^STRENGTH. Around equal shares it steadies a weak
 * classifier as a Dirichlet prior would. Its slope at 0 is finite, so it lifts no absent class.
 */
const STRENGTH = 2;

/** A trace of a Dirichlet prior, in rows per class, so that no share is exactly 0. */
const TRACE = 1e-3;

/** The pseudo-counts of that trace. Against any number of rows they stay above round-off. */
function traceFor(rows: number): number {
  return Math.max(TRACE, 1e-10 * rows);
}

/** The prior as rows of likelihoods: under the shares α, row k has the density αₖ + 1/K. */
function priorRows(width: number): Sample {
  const values = new Float64Array(width * width).fill(1 / width);
  for (let k = 0; k < width; k++) values[k * width + k] += 1;
  return sampleOf(values, width, new Float64Array(width).fill(STRENGTH));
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
    concatenate([likelihoods, priorRows(likelihoods.width)]),
    traceFor(likelihoods.total),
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
  const prior = population.map((share) =>
    (traceFor(testRows) + STRENGTH * share / (share + 1 / population.length)) / testRows
  );
  const damped = confusion.map((row, k) => row.with(k, row[k] + prior[k] / population[k]));
  const { prevalence } = leastSquares(damped).solve(population.map((share, k) => share + prior[k]));
  const moved = mix([sample, prevalence, population], [1, 1, -1]);
  return normalize(moved.map((share) => Math.max(share, 0)));
}
