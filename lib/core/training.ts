import { QuantifyError, quote, unreadable } from "./errors.ts";
import {
  checkLabelCount,
  checkTwoClasses,
  encodeLabels,
  type Label,
  type LabelOptions,
  rowsByClass,
} from "./labels.ts";
import { type Sample, selectRows } from "./sample.ts";
import { packScores, restrictScores, withComplement } from "./scores.ts";
import { normalize } from "./statistics.ts";
import {
  packFeatures,
  packTable,
  packWeighted,
  place,
  type Scores,
  type TestScores,
} from "./rows.ts";

/** What a quantifier's rows hold: a classifier's probabilities, or raw features. */
export type InputKind = "scores" | "features";

/** Checked training rows, split by class. */
export interface Training {
  readonly input: InputKind;
  readonly classes: readonly Label[];
  /** Each class's rows. Scores have one column per class, also for two classes. */
  readonly byClass: readonly Sample[];
  readonly prevalence: readonly number[];
  /** The index of the positive class; it matters for two classes only. */
  readonly positive: number;
}

/** The same classes over other rows, such as a resample. */
export function withRows(
  { input, classes, positive }: Pick<Training, "input" | "classes" | "positive">,
  byClass: readonly Sample[],
): Training {
  const prevalence = normalize(byClass.map(({ total }) => total));
  return { input, classes, byClass, prevalence, positive };
}

/** The training set of the classes that have rows, with the way to bring a test sample to match. */
export function narrowToPresent(
  { input, classes, byClass, prevalence }: Training,
): { present: number[]; narrowed: Training; restrict: (sample: Sample) => Sample } {
  const present = [...classes.keys()].filter((k) => prevalence[k] > 0);
  const restrict = (sample: Sample) =>
    input === "scores" ? restrictScores(sample, present) : sample;
  const shape = { input, classes: present.map((k) => classes[k]), positive: present.length - 1 };
  return { present, narrowed: withRows(shape, present.map((k) => restrict(byClass[k]))), restrict };
}

/** The training set of the classes 0 and 1, from each one's scores for class 1. */
export function pairTraining(negatives: Sample, positives: Sample): Training {
  const byClass = [negatives, positives].map((scores) => withComplement(scores, 1));
  return withRows({ input: "scores", classes: [0, 1], positive: 1 }, byClass);
}

/** The index of the class that the option `positive` names. */
export function positiveIndex(classes: readonly Label[], positive?: Label): number {
  if (positive === undefined) return classes.length - 1;
  const index = classes.indexOf(positive);
  if (classes.length === 2 && index >= 0) return index;
  const reason = index < 0
    ? `it is not one of the classes ${quote(classes)}`
    : `it is for two classes, and there are ${classes.length}`;
  throw new QuantifyError(`Cannot use positive: ${quote(positive)}: ${reason}`);
}

/** Past this size a feature's squared distances, and their squares, would overflow. */
const LARGEST_FEATURE = 1e50;

function packBoundedFeatures(rows: Scores, argument: string, width?: number): Sample {
  const sample = packFeatures(rows, argument, width);
  const { values } = sample;
  for (let at = 0; at < values.length; at++) {
    if (Math.abs(values[at]) <= LARGEST_FEATURE) continue;
    const where = place(Math.floor(at / sample.width), at % sample.width, sample.width);
    throw unreadable(argument, `${where} is ${values[at]}, beyond ±${LARGEST_FEATURE}`);
  }
  return sample;
}

const ORDER = "the order is scoresTrain, labels, scoresTest";

const isFraction = (label: Label): boolean => typeof label === "number" && label > 0 && label < 1;

/** Checks and packs a quantifier's first two arguments. */
export function packTraining(
  rows: Scores,
  labels: ArrayLike<Label>,
  options: LabelOptions = {},
  input: InputKind = "scores",
): Training {
  const encoded = encodeLabels(labels, options.classes);
  const { classes, codes } = encoded;
  checkTwoClasses(encoded);
  if (input === "scores" && !options.classes && classes.length > 2 && classes.some(isFraction)) {
    const width = packTable(rows, "scoresTrain").width;
    if (width !== classes.length) {
      throw unreadable("labels", `${quote(classes)} look like scores; ${ORDER}`);
    }
  }
  const positive = positiveIndex(classes, options.positive);
  const argument = `${input}Train`;
  const sample = input === "scores"
    ? packScores(rows, argument, classes.length, positive)
    : packBoundedFeatures(rows, argument);
  checkLabelCount(codes.length, sample.rows, argument);
  const byClass = rowsByClass(encoded).map((members) => selectRows(sample, members));
  return withRows({ input, classes, positive }, byClass);
}

/** Checks and packs test rows so that they match the training rows. */
export function packTest(
  { input, classes, byClass, positive }: Training,
  test: TestScores,
): Sample {
  return packWeighted(
    test,
    `${input}Test`,
    (rows, argument) =>
      input === "scores"
        ? packScores(rows, argument, classes.length, positive)
        : packBoundedFeatures(rows, argument, byClass[0].width),
  );
}
