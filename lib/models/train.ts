import { QuantifyError, quote } from "../core/errors.ts";
import type { Label } from "../core/labels.ts";
import { resolveOptions } from "../core/options.ts";
import { fitTraining, isQuantifier, labelOptionsOf, type Quantifier } from "../core/quantifier.ts";
import type { Features } from "../core/rows.ts";
import { positiveIndex } from "../core/training.ts";
import type { Classifier, Learner } from "../learners/learner.ts";
import { createModel, type Model } from "./model.ts";
import {
  type TrainedLearner,
  trainLearner,
  type TrainOptions,
  trainRules,
} from "../learners/train_learner.ts";

/** Fits a quantifier on a trained learner's scores. The learner is not trained again. */
export function modelFrom<Details>(
  // deno-lint-ignore no-explicit-any -- any options will do
  quantifier: Quantifier<any, Details>,
  { training, ...parts }: TrainedLearner,
): Model<Details> {
  const { positive } = labelOptionsOf(quantifier);
  const index = positive === undefined
    ? training.positive
    : positiveIndex(training.classes, positive);
  return createModel(fitTraining(quantifier, { ...training, positive: index }), parts);
}

/**
 * Trains a classifier on labelled rows, and fits a quantifier on scores of rows that the classifier
 * had not seen: by default those of 10 stratified folds.
 *
 * In place of a learner it takes a classifier that is trained already, on other rows than these. A
 * quantifier that reads features needs neither: pass `null`.
 *
 * @example
 * ```ts
 * import { hdy, loadBreastCancer, predict, randomForest, train } from "@prevalence/quantify";
 *
 * const { features, labels } = await loadBreastCancer();
 * const forest = randomForest({ trees: 30 });
 * const model = await train(hdy, forest, features.slice(0, 450), labels.slice(0, 450));
 * predict(model, features.slice(450)).byClass;
 * ```
 */
export async function train<Details>(
  // deno-lint-ignore no-explicit-any -- any options will do
  quantifier: Quantifier<any, Details>,
  learner: Learner | Classifier | null,
  features: Features,
  labels: ArrayLike<Label>,
  options?: TrainOptions,
): Promise<Model<Details>> {
  if (!isQuantifier(quantifier)) {
    throw new QuantifyError(
      `train needs a quantifier first, such as hdy, not ${quote(quantifier)}`,
    );
  }
  if (quantifier.input === "scores" && learner === null) {
    throw new QuantifyError(
      `Cannot train ${quantifier.name} without a learner: it reads a classifier's scores. ` +
        `If the rows are scores already, use ${quantifier.name}.fit`,
    );
  }
  const resolved = resolveOptions("train", trainRules, options);
  const { classes, positive } = resolved;
  const named = quantifier.with({ classes, positive });
  const needed = quantifier.input === "scores" ? learner : null;
  const settings = { ...resolved, ...labelOptionsOf(named) };
  return modelFrom(named, await trainLearner(needed, features, labels, settings));
}
