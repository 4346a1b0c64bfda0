import type { NoDetails } from "../../core/method.ts";
import { defineQuantifier, type Quantifier } from "../../core/quantifier.ts";
import { predictedShares, type ThresholdOptions, thresholdRules } from "./predictions.ts";

/**
 * Classify and Count: the share of the rows predicted as each class. It is biased whenever the
 * shares differ from the training set's, and is here as the baseline.
 *
 * @example
 * ```ts
 * import { cc } from "@prevalence/quantify";
 *
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * cc([0.1, 0.2, 0.6, 0.4, 0.8, 0.9], labels, [0.2, 0.4, 0.8, 0.9]).byClass;
 * ```
 */
export const cc: Quantifier<ThresholdOptions, NoDetails> = defineQuantifier(
  "cc",
  thresholdRules,
  (training, { threshold }) => {
    const count = predictedShares(training, threshold);
    return (test) => ({ prevalence: count(test) });
  },
);
