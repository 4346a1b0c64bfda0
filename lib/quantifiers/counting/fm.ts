import type { NoDetails, NoOptions } from "../../core/method.ts";
import { defineQuantifier, type Quantifier } from "../../core/quantifier.ts";
import { matchMeans } from "./adjustment.ts";
import { shareReaching } from "./predictions.ts";
import { denseSolveRuns } from "../work.ts";

/**
 * Friedman's method (2014): an adjusted count of the rows whose score for a class reaches that
 * class's training share. Rare classes get counted too.
 *
 * @example
 * ```ts
 * import { fm } from "@prevalence/quantify";
 *
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * fm([0.1, 0.2, 0.6, 0.4, 0.8, 0.9], labels, [0.2, 0.4, 0.8, 0.9]).byClass;
 * ```
 */
export const fm: Quantifier<NoOptions, NoDetails> = defineQuantifier(
  "fm",
  {},
  (training) =>
    matchMeans(
      training,
      (sample) =>
        Float64Array.from(training.prevalence, (share, k) => shareReaching(sample, k, share)),
    ),
  { runs: denseSolveRuns },
);
