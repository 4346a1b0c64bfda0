import { histograms, TENS } from "../../primitives/histogram.ts";
import { type BinaryQuantifier, binaryQuantifier } from "../binary/define_binary.ts";
import {
  type HdyOptions,
  type HistogramDetails,
  histogramRules,
  histogramRuns,
  medianOverBins,
} from "./histogram_matching.ts";
import { binaryMatching } from "./recipe.ts";

/**
 * HDy (González-Castro, Alaiz-Rodríguez and Alegre 2013): the mixture of the classes' score
 * histograms with the least Hellinger distance to the test histogram. The answer is the median over
 * 10, 20, …, 110 bins.
 *
 * @example
 * ```ts
 * import { hdy } from "@prevalence/quantify";
 *
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * hdy([0.1, 0.2, 0.6, 0.4, 0.8, 0.9], labels, [0.2, 0.4, 0.8, 0.9]).byClass;
 * ```
 */
export const hdy: BinaryQuantifier<HdyOptions, HistogramDetails> = binaryQuantifier(
  "hdy",
  histogramRules(TENS),
  binaryMatching(({ bins, smoothing, step }: HdyOptions) => ({
    representation: histograms(bins, smoothing),
    solver: medianOverBins("hellinger", step),
  })),
  { runs: histogramRuns },
);
