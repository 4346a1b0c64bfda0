import type { NoDetails, NoOptions } from "../../core/method.ts";
import { defineQuantifier, type Quantifier } from "../../core/quantifier.ts";
import { columnMeans } from "../../core/sample.ts";
import { matchMeans } from "./adjustment.ts";
import { denseSolveRuns } from "../work.ts";

/**
 * Probabilistic Adjusted Classify and Count (Bella, Ferri, Hernández-Orallo and Ramírez-Quintana
 * 2010): the mixture of the classes' mean scores that is nearest to the test sample's.
 *
 * @example
 * ```ts
 * import { pacc } from "@prevalence/quantify";
 *
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * pacc([0.1, 0.2, 0.6, 0.4, 0.8, 0.9], labels, [0.2, 0.4, 0.8, 0.9]).byClass;
 * ```
 */
export const pacc: Quantifier<NoOptions, NoDetails> = defineQuantifier(
  "pacc",
  {},
  (training) => matchMeans(training, columnMeans),
  { runs: denseSolveRuns },
);
