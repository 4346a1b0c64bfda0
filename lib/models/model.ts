import { displayedAs } from "../display/display.ts";
import { QuantifyError, quote } from "../core/errors.ts";
import { type Frame, frameOf } from "../core/frame.ts";
import type { Label } from "../core/labels.ts";
import { type FittedQuantifier, fittingOf, type Quantifier } from "../core/quantifier.ts";
import type { Sample } from "../core/sample.ts";
import { isWeighted, packWeighted, type TestScores } from "../core/rows.ts";
import { packTest } from "../core/training.ts";
import type { Encoding } from "../learners/encoding/encoding.ts";
import { noveltyChecker } from "../learners/encoding/novelty.ts";
import { isTable } from "../learners/encoding/table.ts";
import {
  featuresOf,
  type InputRows,
  type InputShape,
  matchInput,
  packInput,
} from "../learners/input_rows.ts";
import type { FittedLearner } from "../learners/learner.ts";
import { predictorOf, scoreRows } from "../learners/predictor.ts";
import { modelView } from "./model_view.ts";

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
  /** The columns that it reads of a data frame: the training frame's, or the option `featureNames`. */
  readonly featureNames?: readonly string[];
  /** The JSON value that `saveModel` was given to keep, if any. */
  readonly metadata?: unknown;
  /** Reasons to distrust the training. Each of the model's estimates repeats them. */
  readonly warnings: readonly string[];
}

/** A model as it is within. Without a classifier, it holds the encoding of data frames itself. */
type ModelParts = Partial<Model> & { readonly encoding?: Encoding };

const displayed = displayedAs(modelView);

/** Puts a model together from checked parts. */
export function createModel<Details>(
  fitted: FittedQuantifier<Details>,
  { classifier, featureNames: given, encoding, metadata, warnings = [] }: ModelParts = {},
): Model<Details> {
  const columns = (classifier ? predictorOf(classifier).encoding : encoding)?.columns;
  const featureNames = columns?.map(({ name }) => name) ?? given;
  return Object.freeze(displayed({
    classes: fitted.classes,
    quantifier: fitted.quantifier,
    fitted,
    ...(classifier && { classifier }),
    ...(featureNames && { featureNames: Object.freeze([...featureNames]) }),
    ...(encoding && !classifier && { encoding }),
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
export function checkModel(value: unknown, owner: string): asserts value is Model {
  if (isModel(value)) return;
  throw new QuantifyError(`${owner} needs a model from train or loadModel, not ${quote(value)}`);
}

/** What a model knows of the rows that it was trained on. */
export function shapeOf(model: Model): InputShape & { readonly encoding?: Encoding } {
  const { fitted, classifier, featureNames } = model;
  if (classifier) return { ...predictorOf(classifier), featureNames };
  const { width } = fittingOf(fitted)!.training.byClass[0];
  return { encoding: (model as ModelParts).encoding, featureNames, width };
}

/** Checked rows as the model's quantifier reads them: their scores, or else their features. */
export function applyModel(model: Model, rows: InputRows): Sample {
  const { classifier } = model;
  return classifier
    ? scoreRows(predictorOf(classifier), rows)
    : featuresOf(rows, shapeOf(model).encoding);
}

/** New rows, read by a model. */
export interface Reading {
  /** What the quantifier reads. */
  readonly sample: Sample;
  /** The rows, if they are a data frame. */
  readonly frame?: Frame;
  /** Warnings of cells unlike the training cells, among the listed rows or else all. */
  novelties(rows?: readonly number[]): string[];
}

/** Checks rows, weighted or not, and takes them through the model's encoding and classifier. */
export function readRows(model: Model, rows: unknown, argument = "features"): Reading {
  const { training } = fittingOf(model.fitted)!;
  const shape = shapeOf(model);
  const given = isWeighted(rows) ? rows.scores : rows;
  const readsFeatures = model.classifier !== undefined || training.input === "features";
  const frame = readsFeatures ? frameOf(given, argument) : undefined;
  if (!model.classifier && !shape.encoding && !frame) {
    return { sample: packTest(training, rows as TestScores), novelties: () => [] };
  }
  const input = packInput(shape, frame ?? given, argument);
  return {
    sample: packWeighted(rows as TestScores, argument, () => applyModel(model, input)),
    frame,
    novelties: isTable(input) ? noveltyChecker(shape.encoding!, input) : () => [],
  };
}

/** Checks rows, weighted or not, and packs them as the model's quantifier reads them. */
export function quantifierInput(model: Model, rows: unknown, argument = "features"): Sample {
  return readRows(model, rows, argument).sample;
}

/** As {@linkcode quantifierInput}, for finite numbers that are packed already. Weights are kept. */
export function packedInput(model: Model, features: Sample): Sample {
  const shape = shapeOf(model);
  if (!model.classifier && !shape.encoding) return features;
  const { values, width } = applyModel(model, matchInput(shape, features, "features"));
  return { ...features, values, width };
}
