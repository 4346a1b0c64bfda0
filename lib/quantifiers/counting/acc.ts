import type { NoDetails } from "../../core/method.ts";
import { defineQuantifier, type Quantifier } from "../../core/quantifier.ts";
import { matchMeans } from "./adjustment.ts";
import { predictedShares, type ThresholdOptions, thresholdRules } from "./predictions.ts";
import { denseSolveRuns } from "../work.ts";

/**
 * Adjusted Classify and Count (Forman 2005): the counted predictions, corrected for the mistakes
 * that the classifier makes on the training rows.
 *
 * @example
 * ```ts
 * import { acc } from "@prevalence/quantify";
 *
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * acc([0.1, 0.2, 0.6, 0.4, 0.8, 0.9], labels, [0.2, 0.4, 0.8, 0.9], { threshold: 0.7 }).byClass;
 * ```
 */
export const acc: Quantifier<ThresholdOptions, NoDetails> = defineQuantifier(
  "acc",
  thresholdRules,
  (training, { threshold }) => matchMeans(training, predictedShares(training, threshold)),
  { runs: denseSolveRuns },
);
