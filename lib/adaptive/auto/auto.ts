import type { NoDetails, NoOptions } from "../../core/method.ts";
import { defineQuantifier, type Quantifier } from "../../core/quantifier.ts";
import { columnMeans, type Sample, withValues } from "../../core/sample.ts";
import { sum } from "../../core/statistics.ts";
import type { Training } from "../../core/training.ts";
import { fitDensities } from "../../primitives/kde/densities.ts";
import { rememberingRows } from "../../primitives/row_cache.ts";
import { meanShares } from "../../primitives/shares.ts";
import { condensed } from "./condensed.ts";
import { recalibrate } from "./recalibration.ts";
import { corrected, fitMixture } from "./posterior_means.ts";
import { atSharedPrecision } from "../../primitives/match_rounding.ts";

/** Below this share of the way from chance to certainty, the prior has most of the say. */
const FAINT = 0.01;

const TOO_FAINT = "The scores barely tell the classes apart, so the estimate leans towards " +
  "equal shares.";

function isFaint(likelihoodsByClass: readonly Sample[]): boolean {
  const hits = sum(likelihoodsByClass.map((rows, k) => columnMeans(rows)[k]));
  return hits - 1 < FAINT * (likelihoodsByClass.length - 1);
}

/** The mathematics of {@linkcode auto}, for training and test scores of the same precision. */
export function fitAuto(
  training: Training,
): (test: Sample) => { prevalence: number[]; warnings: string[] } {
  const byClass = training.byClass.map(condensed);
  const densitiesAt = fitDensities(byClass, { kernel: "gaussian", bandwidth: 0.1 });
  const recalibration = recalibrate(byClass);
  const warnings = isFaint(recalibration.byClass) ? [TOO_FAINT] : [];
  const likelihoodsOf = rememberingRows((test) => [
    densitiesAt(test).values,
    recalibration.likelihoodsOf(test),
  ]);
  return (rows) => {
    const test = condensed(rows);
    const [kernel, calibrated] = likelihoodsOf(test).map((values) =>
      fitMixture(withValues(test, values, test.width))
    );
    const adjusted = corrected(calibrated, recalibration.byClass, test.total);
    return { prevalence: meanShares([kernel.sample, calibrated.sample, adjusted]), warnings };
  };
}

/**
 * The method to use when you don't want to choose: no options, any number of classes. It is this
 * library's own and from no paper. It averages three estimates that err in different ways: KDEy-ML,
 * maximum likelihood on recalibrated scores, and that again with its bias on the training rows
 * taken out. A weak prior steadies all three.
 *
 * @example
 * ```ts
 * import { auto, moss } from "@prevalence/quantify";
 *
 * const { scores, labels } = moss(1000, 0.5, 0.3, { seed: 1 });
 * auto(scores, labels, moss(200, 0.8, 0.3, { seed: 2 }).scores).prevalence; // about [0.2, 0.8]
 * ```
 */
export const auto: Quantifier<NoOptions, NoDetails> = defineQuantifier(
  "auto",
  {},
  (training) => atSharedPrecision(training, fitAuto),
  { summaryRows: 48_000 },
);
