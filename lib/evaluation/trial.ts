import { QuantifyError, quote, unreadable } from "../core/errors.ts";
import type { Label, LabelOptions } from "../core/labels.ts";
import { fittingOf } from "../core/quantifier.ts";
import { toRows } from "../core/sample.ts";
import { packScores } from "../core/scores.ts";
import { packFeatures } from "../core/rows.ts";
import { packTraining, type Training } from "../core/training.ts";
import type { Classifier, Learner } from "../learners/learner.ts";
import { isModel, type Model } from "../models/model.ts";
import { predictorOf, scoreRows } from "../learners/predictor.ts";
import { type TrainedLearner, trainLearner, type TrainOptions } from "../learners/train_learner.ts";
import type { Material } from "./estimation_job.ts";
import { checkLabelled, INPUT_KINDS, type LabelledData, type Tables } from "./labelled_data.ts";
import { type NamedMethod, sharedLabelOptions } from "./method_names.ts";
import { type Protocol, sourceOf } from "./protocols/define_protocol.ts";

/** Everything that methods are tried on. */
export interface Trial extends Material {
  readonly protocol: Protocol;
  readonly classes: readonly Label[];
  readonly trainingPrevalence: readonly number[];
  /** For each training class, where it stands among the protocol's classes, or -1. */
  readonly positions: readonly number[];
  /** What a model is made from: the classifier and its scores, or else the rows as given. */
  readonly learnt: TrainedLearner;
}

/** The options that bear on how a trial is set up. */
export type TrialOptions = TrainOptions & { learner?: Learner | Classifier };

/** The most estimates in one report, which takes about half a kilobyte for each. */
const MAX_ESTIMATES = 2_000_000;

/** The options that mean something only while a learner is trained. */
const LEARNING_OPTIONS = ["folds", "holdOut", "outOfBag", "calibration", "seed"] as const;

function isSynthetic(protocol: Protocol): boolean {
  return sourceOf(protocol)!.plan.design.kind === "moss";
}

function labelOptionsFrom({ classes, positive }: Training): LabelOptions {
  return { classes, positive: classes.length === 2 ? classes[positive] : undefined };
}

function classPositions({ classes, positive }: Training, protocol: Protocol): number[] {
  if (isSynthetic(protocol)) {
    if (classes.length === 2) return classes.map((_, k) => Number(k === positive));
    throw new QuantifyError(`Cannot use mossProtocol with ${classes.length} classes: it has two`);
  }
  const unknown = protocol.classes.find((label) => !classes.includes(label));
  if (unknown === undefined) return classes.map((label) => protocol.classes.indexOf(label));
  const reason = `the class ${quote(unknown)} is not among the training classes ${quote(classes)}`;
  throw unreadable("test.labels", reason);
}

function checkLearning(data: LabelledData | Model, options: TrialOptions): void {
  if (options.learner === undefined) {
    const unused = LEARNING_OPTIONS.find((name) => options[name] !== undefined);
    const hint = unused === "seed" ? "; the seed of the samples is an option of the protocol" : "";
    if (unused) throw new QuantifyError(`Cannot use ${unused} without a learner to train${hint}`);
  } else if (isModel(data)) {
    throw new QuantifyError("Cannot use a learner with a model, which is trained already");
  } else if (data.scores !== undefined) {
    throw new QuantifyError("Cannot use a learner with training.scores: pass the features alone");
  }
}

/** The training rows as they were given, before any learner is trained. */
function packTrainingSide(
  methods: readonly NamedMethod[],
  data: LabelledData | Model,
  options: TrialOptions,
): Tables<Training> {
  if (isModel(data)) {
    const { training } = fittingOf(data.fitted)!;
    sharedLabelOptions(methods, labelOptionsFrom(training), options);
    return { [training.input]: training };
  }
  const classes = (options.learner as Classifier | undefined)?.classes;
  const labelOptions = sharedLabelOptions(methods, options, { classes });
  return Object.fromEntries(
    INPUT_KINDS.filter((kind) => data[kind] !== undefined)
      .map((kind) => [kind, packTraining(data[kind]!, data.labels, labelOptions, kind)]),
  );
}

/** Refuses a method whose kind of rows one side lacks. */
function checkInputs(methods: readonly NamedMethod[], side: string, has: Tables<unknown>): void {
  const unmet = methods.find(({ quantifier }) => !has[quantifier.input]);
  if (!unmet) return;
  const { name, quantifier: { input } } = unmet;
  const hint = input === "scores" ? "; a learner makes them, if both sides have features" : "";
  throw new QuantifyError(`Cannot evaluate ${name}: ${side} has no ${input}${hint}`);
}

/** Checks the data, trains the learner if a method needs it, and scores the test rows once. */
export async function prepareTrial(
  methods: readonly NamedMethod[],
  data: LabelledData | Model,
  protocol: Protocol,
  options: TrialOptions,
): Promise<Trial> {
  if (methods.length * protocol.length > MAX_ESTIMATES) {
    const size = `${methods.length} methods × ${protocol.length} samples`;
    throw new QuantifyError(`Cannot evaluate ${size}: the most is ${MAX_ESTIMATES} estimates`);
  }
  if (!isModel(data)) checkLabelled(data, "training");
  checkLearning(data, options);
  const { learner } = options;
  const { plan, tables: { scores, features } } = sourceOf(protocol)!;
  const training = packTrainingSide(methods, data, options);
  const given = (training.scores ?? training.features)!;
  const { classes, positive, prevalence: trainingPrevalence } = given;
  let learnt: TrainedLearner = { warnings: [], ...(isModel(data) && data), training: given };

  // Whatever can be refused is refused now, not after the training.
  const testScores = learner ? features : scores ?? (learnt.classifier && features);
  checkInputs(methods, "training", { ...training, scores: learner ?? training.scores });
  checkInputs(methods, "test", { features, scores: testScores ?? isSynthetic(protocol) });
  const positions = classPositions(given, protocol);
  if (features) {
    const width = predictorOf(learnt.classifier)?.width ?? training.features?.byClass[0].width;
    packFeatures([features.values.subarray(0, features.width)], "test.features", width);
  }

  const test: Tables = { features };
  if (methods.some(({ quantifier }) => quantifier.input === "scores")) {
    if (learner && !isModel(data)) {
      const settings = { ...options, ...labelOptionsFrom(given) };
      learnt = await trainLearner(learner, data.features!, data.labels, settings);
      training.scores = learnt.training;
    }
    test.scores = learnt.classifier && features
      ? scoreRows(predictorOf(learnt.classifier), features)
      : scores && packScores(toRows(scores), "test.scores", classes.length, positive);
  }
  // Workers would each be sent a copy of the features.
  if (methods.every(({ quantifier }) => quantifier.input === "scores")) {
    delete training.features;
    delete test.features;
  }
  return { training, test, plan, protocol, classes, trainingPrevalence, positions, learnt };
}
