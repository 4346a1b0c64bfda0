import type { LabelOptions } from "../../core/labels.ts";
import type { Solution, Solve } from "../../core/method.ts";
import { reweight, type Sample } from "../../core/sample.ts";
import { sum } from "../../core/statistics.ts";
import type { Training } from "../../core/training.ts";
import { poolEqualRows } from "../../primitives/reduction/distinct_rows.ts";
import { hamiltonianChain } from "./hamiltonian.ts";
import { type MixtureModel, mixtureModel } from "./mixture_model.ts";
import {
  type BayesianDetails,
  type BayesianOptions,
  type Posterior,
  posteriorSolver,
  priorOf,
  temperedTotal,
} from "./posterior.ts";
import { unconstrained } from "./unconstrained.ts";

/** The trait `runs` of a method that samples a mixture's shares. */
export function mixtureRuns({ draws }: BayesianOptions, classes: number): number {
  return Math.ceil(draws * (0.02 + classes ** 2 / 100));
}

const TOO_NARROW = "The interval is too narrow: it leaves out the noise of the training rows, " +
  "which here outweighs that of the test rows. bayesianCC and bootstrap allow for both.";

/** The relative error of a variance that is found numerically. */
const ROUND_OFF = 1e-4;

/**
 * What a share's variance has beyond that of counting known classes comes from the scores' noise. The
 * training rows have that noise too, in the ratio of the rows on either side.
 */
function leavesOutMostNoise(
  { byClass }: Training,
  { centre, variances }: MixtureModel,
  rows: number,
): boolean {
  const ratio = rows * sum(centre.map((share, k) => share ** 2 / byClass[k].total));
  return centre.some((share, k) =>
    ratio * (1 - ROUND_OFF - share * (1 - share) / rows / variances[k]) > 1
  );
}

/** The solver of a method that holds each class's likelihood of each test row as known. */
export function mixtureSampler(
  training: Training,
  options: BayesianOptions & LabelOptions,
  likelihoodsOf: (test: Sample) => { likelihoods: Sample; warnings?: readonly string[] },
  assumes: string,
): Solve<Solution<BayesianDetails>> {
  const prior = priorOf(training, options);
  const posteriorOf = (test: Sample) => {
    const rows = temperedTotal(test, options.temperature);
    const pooled = { ...test, weights: test.weights.map((weight) => weight * (rows / test.total)) };
    poolEqualRows(pooled);
    const { likelihoods, warnings = [] } = likelihoodsOf(reweight(test, pooled.weights));
    const model = mixtureModel(likelihoods, prior);
    const density = unconstrained(model);
    return {
      startChain: (variates) => hamiltonianChain(density, variates),
      warnings: [...warnings, ...leavesOutMostNoise(training, model, rows) ? [TOO_NARROW] : []],
    } satisfies Posterior;
  };
  return posteriorSolver(posteriorOf, options, assumes);
}
