import { cumulative, shareFrom } from "../../primitives/cumulative.ts";
import { type BinaryQuantifier, binaryQuantifier } from "../binary/define_binary.ts";
import { trainingShare } from "../binary/binary_problem.ts";

/** Turns "at least" into "above" for a threshold in [0, 1]. */
const justAbove = (threshold: number): number =>
  threshold * (1 + Number.EPSILON) + Number.MIN_VALUE;

/**
 * CDE-Iterate (Xue and Weiss 2009): counts the positives, moves the threshold to where Bayes' rule
 * puts it for that share, and repeats until the count stays. It tends to overshoot towards 0 or 1.
 *
 * @example
 * ```ts
 * import { cde } from "@prevalence/quantify";
 *
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * cde([0.1, 0.2, 0.6, 0.4, 0.8, 0.9], labels, [0.2, 0.4, 0.8, 0.9]).byClass;
 * ```
 */
export const cde: BinaryQuantifier = binaryQuantifier("cde", {}, (training) => {
  const prior = trainingShare(training);
  return (test) => {
    const scores = cumulative(test);
    let [previous, alpha] = [NaN, prior];
    // The iteration is monotone and passes at least one score a round, so it reaches a fixed point.
    for (let round = 0; alpha !== previous && round <= scores.values.length + 1; round++) {
      const [against, towards] = [prior * (1 - alpha), (1 - prior) * alpha];
      [previous, alpha] = [alpha, shareFrom(scores, justAbove(against / (against + towards)))];
    }
    return { alpha };
  };
});
