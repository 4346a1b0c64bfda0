// Reasons to distrust the posterior of Bayesian Classify and Count.
import { quote } from "../../core/errors.ts";
import { sampleOf } from "../../core/sample.ts";
import { normalize, sum } from "../../core/statistics.ts";
import type { Training } from "../../core/training.ts";
import { percent } from "../../display/display.ts";
import { maximizeLikelihood } from "../../primitives/solvers/mixture_likelihood.ts";
import type { Bias } from "./bias.ts";
import type { BayesianOptions } from "./posterior.ts";

/** The flat prior adds to each class one row of every prediction, nearly all of them mistakes. */
export function scarcityWarnings(
  { classes, byClass }: Training,
  { temperature }: BayesianOptions,
): string[] {
  const needed = Math.ceil(3 * classes.length * temperature);
  const scarce = classes.filter((_, k) => byClass[k].total < needed);
  const names = quote(scarce);
  return scarce.length === 0 ? [] : [
    `With fewer than ${needed} training rows of ${names}, the flat prior on the confusion matrix ` +
    "has over a quarter of the say there, and makes the classifier seem worse than it is.",
  ];
}

/** A gap of this many standard errors is no chance. */
const CLEAR = 3.5;

/** No mixture makes a prediction more often than every class does. */
export function misfitWarnings(
  { classes }: Training,
  confusion: Float64Array[],
  counts: Float64Array,
): string[] {
  const [rows, totals] = [sum(counts), confusion.map(sum)];
  const gapsOf = (j: number) =>
    confusion.map((own, k) => {
      const pooled = (counts[j] + own[j] + 1) / (rows + totals[k] + 2);
      const error = Math.sqrt(pooled * (1 - pooled) * (1 / rows + 1 / totals[k]));
      return (counts[j] / rows - own[j] / totals[k]) / error;
    });
  const j = classes.findIndex((_, j) => Math.min(...gapsOf(j)) > CLEAR);
  return j < 0 ? [] : [
    `${percent(counts[j] / rows)} of the test rows are predicted as ${quote(classes[j])}, more ` +
    "than in any class in training. No shares could give that, so the classifier's accuracy has " +
    "changed, and the interval does not hold.",
  ];
}

/** The likeliest shares, if each class's predictions are in proportion to these counts. */
function likeliestShares(confusion: Float64Array[], counts: Float64Array): number[] {
  const rates = confusion.map((own) => normalize(own));
  const values = Float64Array.from([...counts.keys()].flatMap((j) => rates.map((own) => own[j])));
  return maximizeLikelihood(sampleOf(values, rates.length, counts)).prevalence;
}

/** How far the flat prior on the confusion matrix moves the likeliest shares. */
export function priorBias(confusion: Float64Array[], counts: Float64Array): Bias {
  const plain = likeliestShares(confusion, counts);
  const smoothed = likeliestShares(confusion.map((own) => own.map((count) => count + 1)), counts);
  return {
    shifts: smoothed.map((share, k) => share - plain[k]),
    noise: 0,
    cause: "the flat prior on the confusion matrix",
    remedy: "Label more rows, or use bootstrap(acc).",
  };
}
