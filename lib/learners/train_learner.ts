import { QuantifyError, quote } from "../core/errors.ts";
import { type Label, type LabelOptions, labelRules, rowsByClass } from "../core/labels.ts";
import { flag, optional, type Rules } from "../core/options.ts";
import { isQuantifier } from "../core/quantifier.ts";
import { type Seed, seedRule } from "../core/random.ts";
import { type Sample, sampleOf, selectRows } from "../core/sample.ts";
import type { Features } from "../core/rows.ts";
import { positiveIndex, type Training, withRows } from "../core/training.ts";
import {
  applyCalibration,
  type CalibrationMethod,
  calibrationRule,
  fitCalibration,
} from "./calibration.ts";
import { isBuiltInLearner, trainerOf } from "./define_learner.ts";
import { type Examples, packExamples, selectExamples } from "./examples.ts";
import { runFitting } from "./fitting_job.ts";
import type { Classifier, FittedLearner, Learner, WorkerOptions } from "./learner.ts";
import { outOfBagScores } from "./forest/out_of_bag.ts";
import { type Predictor, predictorOf, scoreRows, toFittedLearner } from "./predictor.ts";
import { builtInLearners } from "./registry.ts";
import {
  foldsRule,
  scarceClassWarnings,
  shareRule,
  stratifiedFolds,
  stratifiedHoldOut,
} from "./folds.ts";
import { createPause } from "../core/pause.ts";
import { workerRules } from "./worker_pool.ts";

/** The options of `train`. Give at most one of `folds`, `holdOut` and `outOfBag`. */
export interface TrainOptions extends LabelOptions, WorkerOptions {
  /** The quantifier learns from out-of-fold scores of this many stratified folds. Default: 10. */
  folds?: number;
  /** The quantifier learns from this share of each class, and the classifier from the rest. */
  holdOut?: number;
  /** The quantifier learns from a forest's out-of-bag scores, which take no further training. */
  outOfBag?: boolean;
  /** Calibrates the classifier on the scores that the quantifier learns from. Default: none. */
  calibration?: CalibrationMethod;
  /** Fixes the folds or the held-out rows. Default: 0. */
  seed?: Seed;
  /** The name of each column, for the model to keep. */
  featureNames?: readonly string[];
}

/** The rules of {@linkcode TrainOptions}. */
export const trainRules: Rules<TrainOptions> = {
  folds: optional(foldsRule),
  holdOut: optional(shareRule),
  outOfBag: optional(flag(false)),
  calibration: optional(calibrationRule),
  seed: seedRule,
  featureNames: {
    default: undefined,
    expected: "a list of strings",
    accepts: (value) => Array.isArray(value) && value.every((name) => typeof name === "string"),
  },
  ...labelRules,
  ...workerRules,
};

/** All the training that does not depend on the quantifier, so that many can share it. */
export interface TrainedLearner {
  /** Absent where the quantifier reads the features themselves. */
  readonly classifier?: FittedLearner;
  /** What the quantifier learns from: scores of rows that the classifier had not seen. */
  readonly training: Training;
  readonly featureNames?: readonly string[];
  readonly warnings: readonly string[];
}

interface Scoring {
  predictor: Predictor;
  /** With scores in place of features. */
  scored: Examples;
  warnings: string[];
}

function scoredBy(predictor: Predictor, examples: Examples): Examples {
  return { ...examples, features: scoreRows(predictor, examples.features) };
}

async function scoreByLearner(
  learner: Learner,
  examples: Examples,
  options: TrainOptions,
): Promise<Scoring> {
  const { folds: count = foldsRule.default, holdOut, outOfBag, seed = seedRule.default } = options;
  const trainer = trainerOf(learner);
  if (holdOut !== undefined) {
    const { kept, held } = stratifiedHoldOut(examples, holdOut, seed);
    const { predictor } = await runFitting(trainer, selectExamples(examples, kept), {}, options);
    const warnings = scarceClassWarnings(examples, 2, "too few to hold any out");
    return { predictor, scored: scoredBy(predictor, selectExamples(examples, held)), warnings };
  }
  if (outOfBag) {
    if (!trainer.job.algorithm.bag) {
      throw new QuantifyError(
        "Cannot use outOfBag: only the built-in forests have out-of-bag scores",
      );
    }
    const { predictor } = await runFitting(trainer, examples, {}, options);
    const { scored, warnings } = await outOfBagScores(
      trainer,
      predictor,
      examples,
      createPause(options),
    );
    warnings.push(...scarceClassWarnings(examples, 2, "which no tree can both learn and score"));
    return { predictor, scored, warnings };
  }
  const folds = stratifiedFolds(examples, count, seed);
  const { predictor, outOfFold } = await runFitting(trainer, examples, { folds }, options);
  return {
    predictor,
    scored: { ...examples, features: sampleOf(outOfFold, examples.classes.length) },
    warnings: scarceClassWarnings(examples, count, `fewer than the ${count} folds`),
  };
}

function scoreByClassifier(classify: Classifier, examples: Examples, positive: number): Scoring {
  const { classes, features } = examples;
  const known = classify.classes ?? classes;
  if (known.length !== classes.length || classes.some((label, k) => label !== known[k])) {
    throw new QuantifyError(
      `Cannot use classes: ${quote(classes)}: the classifier's columns are ${quote(known)}`,
    );
  }
  const predictor = predictorOf(classify) ?? {
    width: features.width,
    classes,
    present: [...classes.keys()],
    members: [{ kind: "own", classify, positive }],
    calibrations: [],
  };
  return { predictor, scored: scoredBy(predictor, examples), warnings: [] };
}

function checkChoices(isTrained: boolean, { folds, holdOut, outOfBag }: TrainOptions): void {
  const chosen = Object.entries({ folds, holdOut, outOfBag }).flatMap(([name, value]) =>
    value ? [name] : []
  );
  if (chosen.length > 1) {
    throw new QuantifyError(`Cannot use ${chosen.join(" and ")} together: choose one`);
  }
  if (chosen.length > 0 && isTrained) {
    throw new QuantifyError(
      `Cannot use ${chosen[0]}: the classifier is trained already, so it scores every row`,
    );
  }
}

function isClassifier(learner: unknown): learner is Classifier {
  if (typeof learner !== "function" || isQuantifier(learner)) return false;
  if (builtInLearners.get(learner.name) !== learner) return true;
  throw new QuantifyError(`Cannot use ${learner.name} as a learner: call it, as ${learner.name}()`);
}

function splitByClass({ features, ...labels }: Examples): Sample[] {
  return rowsByClass(labels).map((rows) => selectRows(features, rows));
}

/**
 * Trains the learner, unless it is a trained classifier, and gets the scores that a quantifier
 * learns from. With no learner those are the features. The options have been checked.
 */
export async function trainLearner(
  learner: Learner | Classifier | null,
  features: Features,
  labels: ArrayLike<Label>,
  options: TrainOptions,
): Promise<TrainedLearner> {
  options.signal?.throwIfAborted();
  const given = isClassifier(learner) ? learner : undefined;
  checkChoices(given !== undefined, options);
  const known = predictorOf(given);
  const examples = packExamples(features, labels, options.classes ?? given?.classes, known?.width);
  const { classes, features: { width } } = examples;
  const positive = positiveIndex(classes, options.positive);
  const { featureNames } = options;
  if (featureNames && featureNames.length !== width) {
    const reason = `it has ${featureNames.length} names, and the rows have ${width} values`;
    throw new QuantifyError(`Cannot use featureNames: ${reason}`);
  }
  if (learner === null) {
    const training = withRows({ input: "features", classes, positive }, splitByClass(examples));
    return { training, featureNames, warnings: [] };
  }

  const { predictor, scored, warnings } = given
    ? scoreByClassifier(given, examples, positive)
    : await scoreByLearner(learner as Learner, examples, options);
  const raw = splitByClass(scored);
  const added = options.calibration ? [fitCalibration(raw, options.calibration)] : [];
  const byClass = raw.map((sample) => added.reduce(applyCalibration, sample));
  const maker = known ? (given as FittedLearner).learner : learner;
  return {
    classifier: toFittedLearner(
      { ...predictor, calibrations: [...predictor.calibrations, ...added] },
      isBuiltInLearner(maker) ? maker : undefined,
    ),
    training: withRows({ input: "scores", classes, positive }, byClass),
    featureNames,
    warnings,
  };
}
