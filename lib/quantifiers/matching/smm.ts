import { mean } from "../../core/sample.ts";
import { type BinaryQuantifier, binaryQuantifier } from "../binary/define_binary.ts";
import { adjustedShare } from "../binary/binary_problem.ts";
import { binaryMatching, type MixtureSolver } from "./recipe.ts";

const sameMean: MixtureSolver<number> = ([low, high]) => (seen) => {
  const alpha = adjustedShare(seen, low, high);
  return { prevalence: alpha === undefined ? undefined : [1 - alpha, alpha] };
};

/**
 * Sample Mean Matching (Hassan, Maletzke and Batista 2020): the mixture whose mean score is the
 * test sample's.
 *
 * @example
 * ```ts
 * import { smm } from "@prevalence/quantify";
 *
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * smm([0.1, 0.2, 0.6, 0.4, 0.8, 0.9], labels, [0.2, 0.4, 0.8, 0.9]).byClass;
 * ```
 */
export const smm: BinaryQuantifier = binaryQuantifier(
  "smm",
  {},
  binaryMatching(() => ({ representation: mean, solver: sameMean })),
);
