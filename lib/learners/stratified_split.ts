import type { Label } from "../core/labels.ts";
import { resolveOptions } from "../core/options.ts";
import { type Seed, seedRule } from "../core/random.ts";
import { selectRows, toRows } from "../core/sample.ts";
import type { Features } from "../core/table.ts";
import { packExamples } from "./examples.ts";
import { otherRows } from "./fitting_job.ts";
import { shareRule, stratifiedHoldOut } from "./splits.ts";

/** Rows of features, each with its class. */
export interface LabelledRows<Class extends Label = Label> {
  /** A row of numbers for each example. */
  features: number[][];
  /** The class of each row. */
  labels: Class[];
}

/** The options of {@linkcode stratifiedSplit}. */
export interface SplitOptions {
  /** The share of each class that goes to the test side. Default: 0.2. */
  testShare?: number;
  /** Fixes which rows do. Default: 0. */
  seed?: Seed;
}

/**
 * Splits labelled rows at random into a training and a test side with the same class shares. Rows
 * keep their order. Every class gets a row on both sides; one with a single row goes to training.
 *
 * @example
 * ```ts
 * import { loadBreastCancer, stratifiedSplit } from "@prevalence/quantify";
 *
 * const { features, labels } = await loadBreastCancer();
 * const { training, test } = stratifiedSplit(features, labels, { testShare: 0.2, seed: 1 });
 * console.log(training.labels.length, test.labels.length); // 456 113
 * ```
 */
export function stratifiedSplit<Class extends Label>(
  features: Features,
  labels: ArrayLike<Class>,
  options?: SplitOptions,
): { training: LabelledRows<Class>; test: LabelledRows<Class> } {
  const rules = { testShare: shareRule, seed: seedRule };
  const { testShare, seed } = resolveOptions("stratifiedSplit", rules, options);
  const examples = packExamples(features, labels);
  const { kept } = stratifiedHoldOut(examples, testShare, seed);
  const side = (rows: number[]) => ({
    features: toRows(selectRows(examples.features, rows)),
    labels: rows.map((row) => labels[row]),
  });
  return { training: side(kept), test: side(otherRows(labels.length, kept)) };
}
