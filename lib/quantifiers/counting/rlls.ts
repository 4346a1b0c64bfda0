import type { NoDetails } from "../../core/method.ts";
import { between } from "../../core/options.ts";
import { defineQuantifier, type Quantifier } from "../../core/quantifier.ts";
import { columnMeans } from "../../core/sample.ts";
import { sum } from "../../core/statistics.ts";
import type { Training } from "../../core/training.ts";
import { matching } from "../matching/recipe.ts";
import { denseSolveRuns } from "../work.ts";
import { BISECTIONS, regularizedMixture } from "./weight_matching.ts";

/** The options of `rlls`. */
export interface RllsOptions {
  /** The strength of the pull towards the training shares. Default: 0.01. */
  alpha: number;
  /** The chance that the bound on the confusion matrix's error fails. Default: 0.05. */
  delta: number;
}

/** `alpha` times the paper's Bernstein bound on the error of the training confusion matrix. */
function radiusOf({ byClass }: Training, { alpha, delta }: RllsOptions): number {
  const rate = 2 * Math.log(2 * byClass.length / delta) / sum(byClass.map(({ total }) => total));
  return 3 * alpha * (rate / 3 + Math.sqrt(rate));
}

/**
 * Regularized Learning under Label Shift (Azizzadenesheli et al. 2019): soft `bbse`, with the
 * importance weights pulled towards 1, the more so the fewer the training rows.
 *
 * @example
 * ```ts
 * import { rlls } from "@prevalence/quantify";
 *
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * rlls([0.1, 0.2, 0.6, 0.4, 0.8, 0.9], labels, [0.2, 0.4, 0.8, 0.9]).byClass;
 * ```
 */
export const rlls: Quantifier<RllsOptions, NoDetails> = defineQuantifier(
  "rlls",
  { alpha: between(0.01, 0, 1e6), delta: between(0.05, 1e-12, 1) },
  matching((options, training) => ({
    representation: columnMeans,
    solver: regularizedMixture(training.prevalence, radiusOf(training, options)),
  })),
  { runs: (options, classes) => 2 * BISECTIONS * denseSolveRuns(options, classes) },
);
