import type { NoDetails, NoOptions } from "../../core/method.ts";
import { defineQuantifier, type Quantifier } from "../../core/quantifier.ts";
import { withValues } from "../../core/sample.ts";
import { maximizeLikelihood } from "../../primitives/solvers/mixture_likelihood.ts";
import { denseSolveRuns } from "../work.ts";

/**
 * Expectation Maximisation Quantification (Saerens, Latinne and Decaestecker 2002): the shares at
 * which the scores, rescaled from the training shares to those, average to the same shares. That
 * fixed point maximises a likelihood, so Newton's method finds it in a few steps. The scores must
 * be calibrated.
 *
 * @example
 * ```ts
 * import { emq } from "@prevalence/quantify";
 *
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * emq([0.1, 0.2, 0.6, 0.4, 0.8, 0.9], labels, [0.2, 0.4, 0.8, 0.9]).byClass;
 * ```
 */
export const emq: Quantifier<NoOptions, NoDetails> = defineQuantifier(
  "emq",
  {},
  ({ prevalence }) => (test) => {
    // By Bayes' rule a score over its training share is in proportion to the class's density.
    const likelihoods = new Float64Array(test.values.length);
    for (let start = 0; start < likelihoods.length; start += test.width) {
      for (let k = 0; k < test.width; k++) {
        likelihoods[start + k] = test.values[start + k] /
          prevalence[k];
      }
    }
    return { prevalence: maximizeLikelihood(withValues(test, likelihoods, test.width)).prevalence };
  },
  { runs: denseSolveRuns },
);
