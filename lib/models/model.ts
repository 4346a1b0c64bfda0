import { displayedAs, percent, type View } from "../display/display.ts";
import { counted, QuantifyError, quote } from "../core/errors.ts";
import type { Estimate } from "../core/estimate.ts";
import type { Label } from "../core/labels.ts";
import {
  estimateOf,
  type FittedQuantifier,
  fittingOf,
  type Quantifier,
} from "../core/quantifier.ts";
import type { Sample } from "../core/sample.ts";
import { argmax, sum } from "../core/statistics.ts";
import {
  checkWidth,
  type Features,
  packFeatures,
  packWeighted,
  type TestScores,
} from "../core/rows.ts";
import { packTest } from "../core/training.ts";
import type { FittedLearner } from "../learners/learner.ts";
import { predictorOf, scoreRows } from "../learners/predictor.ts";

/** A trained classifier with a quantifier fitted on its scores, or a fitted quantifier alone. */
export interface Model<Details = unknown> {
  /** The classes, in column order. */
  readonly classes: readonly Label[];
  /** The quantifier, with its options. */
  readonly quantifier: Quantifier;
  /** The fitted quantifier: it takes the classifier's scores, weighted or not. */
  readonly fitted: FittedQuantifier<Details>;
  /** The classifier. Without one, rows go straight to the quantifier. */
  readonly classifier?: FittedLearner;
  /** The name of each feature, if training was given them. */
  readonly featureNames?: readonly string[];
  /** The JSON value that `saveModel` was given to keep, if any. */
  readonly metadata?: unknown;
  /** Reasons to distrust the training. Each of the model's estimates repeats them. */
  readonly warnings: readonly string[];
}

/** How many rows score highest in the given column. */
function rowsWonBy({ values, rows, width }: Sample, k: number): number {
  let count = 0;
  for (let row = 0; row < rows; row++) {
    if (argmax(values.subarray(row * width, (row + 1) * width)) === k) count++;
  }
  return count;
}

function modelView({ quantifier, fitted, classifier, warnings }: Model): View {
  const { input, classes, byClass, prevalence } = fittingOf(fitted)!.training;
  const rows = sum(byClass.map(({ rows }) => rows));
  const hits = input === "scores" ? byClass.map(rowsWonBy) : undefined;
  const recall = (k: number) => byClass[k].rows > 0 ? percent(hits![k] / byClass[k].rows) : "";
  const learner = classifier && (classifier.learner?.name ?? "your classifier");
  return {
    title: `Model: ${quantifier.name}${learner ? ` over ${learner}` : ""}`,
    facts: [
      counted(rows, "training row"),
      ...(classifier ? [counted(predictorOf(classifier).width, "feature")] : []),
      ...(hits ? [`accuracy ${percent(sum(hits) / rows)}`] : []),
    ],
    columns: ["class", "training share", ...(hits ? ["recall"] : [])],
    rows: classes.map((label, k) => [
      String(label),
      { value: prevalence[k], text: percent(prevalence[k]) },
      ...(hits ? [recall(k)] : []),
    ]),
    warnings: [...warnings],
  };
}

const displayed = displayedAs(modelView);

/** Puts a model together from checked parts. */
export function createModel<Details>(
  fitted: FittedQuantifier<Details>,
  { classifier, featureNames, metadata, warnings = [] }: Partial<Model> = {},
): Model<Details> {
  return Object.freeze(displayed({
    classes: fitted.classes,
    quantifier: fitted.quantifier,
    fitted,
    ...(classifier && { classifier }),
    ...(featureNames && { featureNames: Object.freeze([...featureNames]) }),
    ...(metadata !== undefined && { metadata }),
    warnings: Object.freeze([...warnings]),
  }));
}

/** Whether a value is a model. */
export function isModel(value: unknown): value is Model {
  const { fitted, classifier, warnings } = (value ?? {}) as Partial<Model>;
  return fittingOf(fitted) !== undefined && Array.isArray(warnings) &&
    (classifier === undefined || predictorOf(classifier) !== undefined);
}

/** Throws unless the value is a model. */
function checkModel(value: unknown, owner: string): asserts value is Model {
  if (isModel(value)) return;
  throw new QuantifyError(`${owner} needs a model from train or loadModel, not ${quote(value)}`);
}

/** Checks rows, weighted or not, and packs them as the model's quantifier reads them. */
export function quantifierInput(
  { fitted, classifier }: Model,
  rows: TestScores,
  argument = "features",
): Sample {
  if (!classifier) return packTest(fittingOf(fitted)!.training, rows);
  const predictor = predictorOf(classifier);
  const pack = (table: unknown) => packFeatures(table as Features, argument, predictor.width);
  return scoreRows(predictor, packWeighted(rows, argument, pack));
}

/** As {@linkcode quantifierInput}, for finite numbers that are packed already. Weights are kept. */
export function packedInput({ classifier }: Model, features: Sample): Sample {
  if (!classifier) return features;
  const predictor = predictorOf(classifier);
  checkWidth(features, "features", predictor.width);
  return scoreRows(predictor, features);
}

/**
 * Estimates the share of each class among new rows. A model with no classifier takes what its
 * quantifier takes.
 *
 * @example
 * ```ts
 * import { loadWine, logisticRegression, pacc, predict, train } from "@prevalence/quantify";
 *
 * const { features, labels } = await loadWine();
 * const model = await train(pacc, logisticRegression(), features, labels);
 * predict(model, features.slice(0, 100)).byClass;
 * ```
 */
export function predict<Details>(model: Model<Details>, features: TestScores): Estimate<Details> {
  checkModel(model, "predict");
  const rows = quantifierInput(model, features);
  return estimateOf(model.fitted, rows, model.warnings) as Estimate<Details>;
}

/**
 * The classifier's probabilities for each row, in the order of `model.classes`.
 *
 * @example
 * ```ts
 * import { loadWine, logisticRegression, pacc, predictScores, train } from "@prevalence/quantify";
 *
 * const { features, labels } = await loadWine();
 * const model = await train(pacc, logisticRegression(), features, labels);
 * predictScores(model, features.slice(0, 1)); // [[0.9997…, 0.0001…, 0.0000…]]
 * ```
 */
export function predictScores(model: Model, features: Features): number[][] {
  checkModel(model, "predictScores");
  if (model.classifier) return model.classifier(features);
  const { name, input } = model.quantifier;
  throw new QuantifyError(
    `Cannot predict scores: the model has no classifier; ${name} reads ${input}`,
  );
}
