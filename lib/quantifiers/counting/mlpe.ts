import type { NoDetails, NoOptions } from "../../core/method.ts";
import { defineQuantifier, type Quantifier } from "../../core/quantifier.ts";

/**
 * Maximum Likelihood Prevalence Estimation: the training shares, whatever the test sample holds. It
 * is the baseline that assumes no shift.
 *
 * @example
 * ```ts
 * import { mlpe } from "@prevalence/quantify";
 *
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * mlpe([0.1, 0.2, 0.6, 0.4, 0.8, 0.9], labels, [0.2, 0.4, 0.8, 0.9]).byClass;
 * ```
 */
export const mlpe: Quantifier<NoOptions, NoDetails> = defineQuantifier(
  "mlpe",
  {},
  ({ prevalence }) => () => ({ prevalence }),
);
