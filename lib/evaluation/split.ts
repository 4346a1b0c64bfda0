import { unreadable } from "../core/errors.ts";
import { resolveOptions } from "../core/options.ts";
import { type Seed, seedRule } from "../core/random.ts";
import { otherRows } from "../learners/fitting_job.ts";
import { shareRule, stratifiedHoldOut } from "../learners/folds.ts";
import { type DataSubset, type LabelledFrame, packLabelled } from "./labelled_data.ts";

/** The options of {@linkcode split}. */
export interface SplitOptions {
  /** The share of each class that goes to the second part. Default: 0.2. */
  holdOut?: number;
  /** Fixes which rows those are. Default: 0. */
  seed?: Seed;
}

const rules = { holdOut: shareRule, seed: seedRule };

/**
 * Splits labelled rows at random into a part to train on and a part to test on, each with the class
 * shares of the whole. Every class has a row in both, unless it has just one: that goes to training.
 * A data frame, given as `{ features: frame, labels: "column" }`, comes back as records.
 *
 * @example
 * ```ts
 * import { loadWine, split } from "@prevalence/quantify";
 *
 * const [training, test] = split(await loadWine(), { holdOut: 0.2, seed: 1 });
 * console.log(training.features.length, test.labels.length); // 142 36
 * ```
 */
export function split<Data extends LabelledFrame>(
  data: Data,
  options?: SplitOptions,
): [training: DataSubset<Data>, test: DataSubset<Data>] {
  const { holdOut, seed } = resolveOptions("split", rules, options);
  const { subset, ...labels } = packLabelled(data, "data");
  const { kept } = stratifiedHoldOut(labels, holdOut, seed);
  const unseen = otherRows(labels.codes.length, kept);
  if (unseen.length === 0) throw unreadable("data.labels", "no class has two rows to split");
  return [subset(kept), subset(unseen)];
}
