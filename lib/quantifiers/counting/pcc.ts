import type { NoDetails, NoOptions } from "../../core/method.ts";
import { defineQuantifier, type Quantifier } from "../../core/quantifier.ts";
import { columnMeans } from "../../core/sample.ts";

/**
 * Probabilistic Classify and Count (Bella, Ferri, Hernández-Orallo and Ramírez-Quintana 2010): the
 * mean score of each class. Like `cc`, it is biased when the shares shift.
 *
 * @example
 * ```ts
 * import { pcc } from "@prevalence/quantify";
 *
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * pcc([0.1, 0.2, 0.6, 0.4, 0.8, 0.9], labels, [0.2, 0.4, 0.8, 0.9]).byClass;
 * ```
 */
export const pcc: Quantifier<NoOptions, NoDetails> = defineQuantifier(
  "pcc",
  {},
  () => (test) => ({ prevalence: columnMeans(test) }),
);
