import type { NoOptions } from "../../core/method.ts";
import { ratesOf } from "../../primitives/cumulative.ts";
import { type BinaryQuantifier, binaryQuantifier } from "../binary/define_binary.ts";
import { shareReaching } from "./predictions.ts";
import { adjustedShare } from "../binary/binary_problem.ts";

/** The threshold that a method chose, with its rates on the training rows. */
export interface ThresholdDetails {
  /** The score from which a row counts as positive. */
  threshold: number;
  /** The share of the positive rows that reach it. */
  truePositiveRate: number;
  /** The share of the negative rows that reach it. */
  falsePositiveRate: number;
}

/** An adjusted count at a threshold that it chooses. */
export type ThresholdQuantifier = BinaryQuantifier<NoOptions, ThresholdDetails>;

const ROUND_OFF = 1e-12;

/** An adjusted count at the training score of least `cost`; among equals, that of the largest Youden index. */
function thresholdQuantifier(
  name: string,
  cost: (tpr: number, fpr: number) => number,
): ThresholdQuantifier {
  return binaryQuantifier(name, {}, ({ positives, negatives }) => {
    const { thresholds, truePositive, falsePositive } = ratesOf(positives, negatives);
    let [best, leastCost, widestGap] = [-1, Infinity, 0];
    for (let i = 0; i < thresholds.length; i++) {
      const own = cost(truePositive[i], falsePositive[i]);
      const gap = Math.abs(truePositive[i] - falsePositive[i]);
      if (gap <= ROUND_OFF || own > leastCost + ROUND_OFF) continue;
      if (own < leastCost - ROUND_OFF || gap > widestGap + ROUND_OFF) {
        [best, leastCost, widestGap] = [i, own, gap];
      }
    }
    if (best < 0) return () => ({ alpha: undefined });
    const [threshold, tpr, fpr] = [thresholds[best], truePositive[best], falsePositive[best]];
    return (test) => ({
      alpha: adjustedShare(shareReaching(test, 0, threshold), fpr, tpr),
      details: { threshold, truePositiveRate: tpr, falsePositiveRate: fpr },
    });
  });
}

/**
 * Method X (Forman 2008): the adjusted count at the threshold where false positives and false
 * negatives have the same rate.
 *
 * @example
 * ```ts
 * import { tx } from "@prevalence/quantify";
 *
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * tx([0.1, 0.2, 0.6, 0.4, 0.8, 0.9], labels, [0.2, 0.4, 0.8, 0.9]).byClass;
 * ```
 */
export const tx: ThresholdQuantifier = thresholdQuantifier(
  "tx",
  (tpr, fpr) => Math.abs(1 - tpr - fpr),
);

/**
 * Method MAX (Forman 2008): the adjusted count at the threshold where the true positive rate most
 * exceeds the false positive rate.
 *
 * @example
 * ```ts
 * import { tmax } from "@prevalence/quantify";
 *
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * tmax([0.1, 0.2, 0.6, 0.4, 0.8, 0.9], labels, [0.2, 0.4, 0.8, 0.9]).byClass;
 * ```
 */
export const tmax: ThresholdQuantifier = thresholdQuantifier("tmax", (tpr, fpr) => fpr - tpr);

/**
 * Method T50 (Forman 2008): the adjusted count at the threshold that half of the positive rows
 * reach.
 *
 * @example
 * ```ts
 * import { t50 } from "@prevalence/quantify";
 *
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * t50([0.1, 0.2, 0.6, 0.4, 0.8, 0.9], labels, [0.2, 0.4, 0.8, 0.9]).byClass;
 * ```
 */
export const t50: ThresholdQuantifier = thresholdQuantifier("t50", (tpr) => Math.abs(tpr - 0.5));
