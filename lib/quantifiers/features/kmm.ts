import type { NoDetails } from "../../core/method.ts";
import { oneOf, optional, type Rules } from "../../core/options.ts";
import { defineQuantifier, type Quantifier } from "../../core/quantifier.ts";
import { columnMeans, concatenate, type Sample } from "../../core/sample.ts";
import { kernelProfile } from "../../primitives/kde/kernels.ts";
import { meansOf } from "../../primitives/kde/mean_embeddings.ts";
import { bandwidthRule } from "../../primitives/kde/options.ts";
import { NEARLY_EXACT, pairSums } from "../../primitives/kde/pair_sums.ts";
import { leastSquaresMixture } from "../counting/adjustment.ts";
import { leastDiscrepancy } from "../matching/kernel_matching.ts";
import { matching } from "../matching/recipe.ts";
import { allPairsRuns } from "../work.ts";

/** The options of `kmm`. */
export interface KmmOptions {
  /** `"gaussian"` (default) compares whole distributions, and `"linear"` only their means. */
  kernel: "gaussian" | "linear";
  /** The Gaussian's width. Default: the training rows' root mean squared distance from their mean. */
  bandwidth?: number;
}

const rules: Rules<KmmOptions> = {
  kernel: oneOf("gaussian", "linear"),
  bandwidth: optional(bandwidthRule),
};

function spread(sample: Sample): number {
  const { values, width, weights, total } = sample;
  const means = columnMeans(sample);
  let squares = 0;
  for (let at = 0; at < values.length; at++) {
    squares += weights[Math.floor(at / width)] * (values[at] - means[at % width]) ** 2;
  }
  return Math.max(Math.sqrt(squares / total), 1e-100);
}

/**
 * Kernel mean matching (Iyer, Nath and Sarawagi 2014): the mixture of the classes' features with
 * the least maximum mean discrepancy from the test rows. It needs no classifier. Put the features
 * on one scale first.
 *
 * @example
 * ```ts
 * import { kmm } from "@prevalence/quantify";
 *
 * const features = [[1, 9], [2, 8], [1, 8], [8, 1], [9, 2], [8, 2]];
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * kmm(features, labels, [[1, 9], [8, 1], [9, 2], [8, 2]]).byClass;
 * ```
 */
export const kmm: Quantifier<KmmOptions, NoDetails> = defineQuantifier(
  "kmm",
  rules,
  matching(({ kernel, bandwidth }: KmmOptions, { byClass }) => {
    if (kernel === "linear") return { representation: columnMeans, solver: leastSquaresMixture };
    const profile = kernelProfile(kernel, bandwidth ?? spread(concatenate(byClass)));
    return {
      representation: meansOf(pairSums(byClass, profile, NEARLY_EXACT)),
      solver: leastDiscrepancy("kernels"),
    };
  }),
  { input: "features", runs: allPairsRuns },
);
