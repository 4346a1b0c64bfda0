import type { NoDetails } from "../../core/method.ts";
import { flag } from "../../core/options.ts";
import { defineQuantifier, type Quantifier } from "../../core/quantifier.ts";
import { columnMeans } from "../../core/sample.ts";
import { matching } from "../matching/recipe.ts";
import { denseSolveRuns } from "../work.ts";
import { predictedShares } from "./predictions.ts";
import { nonNegativeMixture } from "./weight_matching.ts";

/** The options of `bbse`. */
export interface BbseOptions {
  /** Whether it averages the scores, in place of counting the predicted classes. Default: false. */
  soft: boolean;
}

/**
 * Black Box Shift Estimation (Lipton, Wang and Smola 2018): the importance weights under which the
 * training rows' predictions are nearest to the test rows'. They need not give shares that sum to 1,
 * and are rescaled. Where no share is 0, the answer is that of `acc` or, with `soft`, of `pacc`.
 *
 * @example
 * ```ts
 * import { bbse } from "@prevalence/quantify";
 *
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * bbse([0.1, 0.2, 0.6, 0.4, 0.8, 0.9], labels, [0.2, 0.4, 0.8, 0.9], { soft: true }).byClass;
 * ```
 */
export const bbse: Quantifier<BbseOptions, NoDetails> = defineQuantifier(
  "bbse",
  { soft: flag(false) },
  matching(({ soft }, training) => ({
    representation: soft ? columnMeans : predictedShares(training),
    solver: nonNegativeMixture,
  })),
  { runs: denseSolveRuns },
);
