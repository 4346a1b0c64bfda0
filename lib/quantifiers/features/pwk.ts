import type { NoDetails } from "../../core/method.ts";
import { between, wholeNumber } from "../../core/options.ts";
import { defineQuantifier, type Quantifier } from "../../core/quantifier.ts";
import { argmax } from "../../core/statistics.ts";
import { neighbourCounts } from "../../primitives/neighbours/search.ts";

/** The options of `pwk`. */
export interface PwkOptions {
  /** How many training rows vote. Default: 10. */
  neighbors: number;
  /** A class's votes count as its size to the power −1/alpha. Default: 1, which evens the classes out. */
  alpha: number;
}

const rules = { neighbors: wholeNumber(10, 1, 10_000), alpha: between(1, 1, Infinity) };

/**
 * Proportion-weighted k nearest neighbours (Barranquero et al. 2013): counts
 * the predictions of a vote in which small classes weigh more. It needs no other classifier. Put
 * the features on one scale first.
 *
 * @example
 * ```ts
 * import { pwk } from "@prevalence/quantify";
 *
 * const features = [[1, 9], [2, 8], [1, 8], [8, 1], [9, 2], [8, 2]];
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * pwk(features, labels, [[1, 9], [8, 1], [9, 2], [8, 2]], { neighbors: 3 }).byClass;
 * ```
 */
export const pwk: Quantifier<PwkOptions, NoDetails> = defineQuantifier(
  "pwk",
  rules,
  ({ byClass }, { neighbors, alpha }) => {
    const smallest = Math.min(...byClass.map(({ total }) => total));
    const worth = byClass.map(({ total }) => (total / smallest) ** (-1 / alpha));
    const forEachRow = neighbourCounts(byClass, neighbors);
    return (test) => {
      const prevalence = new Float64Array(byClass.length);
      forEachRow(test, (row, votes) => {
        for (let k = 0; k < votes.length; k++) votes[k] *= worth[k];
        prevalence[argmax(votes)] += test.weights[row];
      });
      return { prevalence };
    };
  },
  { input: "features" },
);
