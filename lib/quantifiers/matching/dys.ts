import { measureRule } from "../../primitives/distances.ts";
import { histograms } from "../../primitives/histogram.ts";
import { type BinaryQuantifier, binaryQuantifier } from "../binary/define_binary.ts";
import {
  type DysOptions,
  type HistogramDetails,
  histogramRules,
  histogramRuns,
  medianOverBins,
} from "./histogram_matching.ts";
import { binaryMatching } from "./recipe.ts";

const rules = {
  measure: measureRule("topsoe"),
  ...histogramRules([2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 30]),
};

/**
 * DyS (Maletzke, dos Reis, Cherman and Batista 2019): HDy with any distance and fewer bins. The
 * answer is the median over 2, 4, …, 20 and 30 bins.
 *
 * @example
 * ```ts
 * import { dys } from "@prevalence/quantify";
 *
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * dys([0.1, 0.2, 0.6, 0.4, 0.8, 0.9], labels, [0.2, 0.4, 0.8, 0.9], { measure: "probsymm" }).byClass;
 * ```
 */
export const dys: BinaryQuantifier<DysOptions, HistogramDetails> = binaryQuantifier(
  "dys",
  rules,
  binaryMatching(({ bins, smoothing, measure, step }: DysOptions) => ({
    representation: histograms(bins, smoothing),
    solver: medianOverBins(measure, step),
  })),
  { runs: histogramRuns },
);
