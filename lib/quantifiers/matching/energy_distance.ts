import type { NoDetails } from "../../core/method.ts";
import { oneOf } from "../../core/options.ts";
import { defineQuantifier, type Quantifier } from "../../core/quantifier.ts";
import { meanDistances } from "../../primitives/kde/energy_distances.ts";
import { leastDiscrepancy } from "./kernel_matching.ts";
import { matching } from "./recipe.ts";
import { allPairsRuns } from "../work.ts";

/** The options of `edy` and `edx`. */
export interface EnergyOptions {
  /** The distance between two rows. Default: `"manhattan"`. */
  metric: "manhattan" | "euclidean";
}

const rules = { metric: oneOf("manhattan", "euclidean") };

const matchEnergy = matching(({ metric }: EnergyOptions, { byClass, input }) => ({
  representation: meanDistances(byClass, metric, input),
  solver: leastDiscrepancy("distances"),
}));

/**
 * EDy (Castaño et al., after Kawakubo et al. 2016): the mixture of the classes' score rows with the
 * least energy distance to the test rows. It has no bins and no bandwidth.
 *
 * @example
 * ```ts
 * import { edy } from "@prevalence/quantify";
 *
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * edy([0.1, 0.2, 0.6, 0.4, 0.8, 0.9], labels, [0.2, 0.4, 0.8, 0.9]).byClass;
 * ```
 */
export const edy: Quantifier<EnergyOptions, NoDetails> = defineQuantifier(
  "edy",
  rules,
  matchEnergy,
  { summaryRows: 48_000, runs: allPairsRuns },
);

/**
 * EDx (Kawakubo, du Plessis and Sugiyama 2016): `edy` on features, with no classifier. Put the
 * features on one scale first.
 *
 * @example
 * ```ts
 * import { edx } from "@prevalence/quantify";
 *
 * const features = [[1, 9], [2, 8], [1, 8], [8, 1], [9, 2], [8, 2]];
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * edx(features, labels, [[1, 9], [8, 1], [9, 2], [8, 2]]).byClass;
 * ```
 */
export const edx: Quantifier<EnergyOptions, NoDetails> = defineQuantifier(
  "edx",
  rules,
  matchEnergy,
  { input: "features", runs: allPairsRuns },
);
