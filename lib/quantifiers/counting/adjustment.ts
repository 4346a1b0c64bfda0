import type { NoDetails, Solution } from "../../core/method.ts";
import type { Sample } from "../../core/sample.ts";
import type { Training } from "../../core/training.ts";
import { leastSquares } from "../../primitives/solvers/least_squares.ts";
import { allAlike } from "../../primitives/solvers/match.ts";

const SINGULAR = "The adjustment is singular: different shares explain the predictions equally " +
  "well, as when some class is never predicted. This estimate is one of many.";

/** The shares whose mixture of the classes' means is nearest to the test mean, by least squares. */
export function matchMeans(
  { byClass }: Training,
  meanOf: (sample: Sample) => Float64Array,
): (test: Sample) => Solution<NoDetails> {
  const means = byClass.map((sample) => meanOf(sample));
  if (allAlike(means)) return () => ({ prevalence: undefined });
  const { singular, solve } = leastSquares(means);
  return (test) => ({ ...solve(meanOf(test)), warnings: singular ? [SINGULAR] : [] });
}
