import type { Sample } from "../../core/sample.ts";
import { clamp } from "../../core/statistics.ts";
import { softmax } from "../../primitives/softmax.ts";
import type { FeatureRows } from "../feature_rows.ts";
import { addRowProduct } from "./sparse_products.ts";

/** A softmax of linear functions of standardised features. */
export interface LinearModel {
  readonly kind: "linear";
  readonly means: Float64Array;
  /** The reciprocal of each column's standard deviation; 0 for a constant column. */
  readonly scales: Float64Array;
  /** For each class, a weight for each column and then the intercept. */
  readonly weights: Float64Array;
  /** For each sparse column, a weight for each class. Those columns are not standardised. */
  readonly sparseWeights?: Float64Array;
}

/** Bounds standardised values and weights, so that no sum of their products overflows. */
export const LARGEST_TERM = 1e100;

/** Writes one row, standardised, into `into` from `at` on. */
export function standardizeRow(
  { means, scales }: Pick<LinearModel, "means" | "scales">,
  { values, width }: Sample,
  row: number,
  into: Float64Array,
  at: number,
): void {
  for (let j = 0; j < width; j++) {
    // Halving first keeps the difference of two finite numbers finite.
    const standard = (values[row * width + j] / 2 - means[j] / 2) * scales[j] * 2;
    into[at + j] = clamp(standard, -LARGEST_TERM, LARGEST_TERM);
  }
}

/** Adds each row's class probabilities to `totals`. */
export function addLinearScores(
  model: LinearModel,
  features: FeatureRows,
  totals: Float64Array,
): void {
  const { rows, width, sparse } = features;
  const { weights, sparseWeights } = model;
  const standard = new Float64Array(width + 1).fill(1);
  const scores = new Float64Array(weights.length / standard.length);
  for (let row = 0; row < rows; row++) {
    standardizeRow(model, features, row, standard, 0);
    for (let k = 0, at = 0; k < scores.length; k++) {
      let logit = 0;
      for (let j = 0; j <= width; j++) logit += weights[at++] * standard[j];
      scores[k] = logit;
    }
    if (sparse) addRowProduct(sparse, row, sparseWeights!, scores);
    softmax(scores);
    for (let k = 0; k < scores.length; k++) totals[row * scores.length + k] += scores[k];
  }
}
