import { unreadable } from "../core/errors.ts";
import {
  checkLabelCount,
  checkTwoClasses,
  type EncodedLabels,
  encodeLabels,
  type Label,
} from "../core/labels.ts";
import { MAX_VALUES } from "../core/limits.ts";
import { type Sample, selectRows } from "../core/sample.ts";
import { type Features, packFeatures } from "../core/rows.ts";

/** Checked rows of features, each with its class. */
export interface Examples extends EncodedLabels {
  readonly features: Sample;
}

/** Checks and packs a labelled table, whose classes and width may be given. */
export function packExamples(
  table: Features,
  labels: ArrayLike<Label>,
  given?: readonly Label[],
  width?: number,
): Examples {
  const features = packFeatures(table, "features", width);
  const { classes, codes } = encodeLabels(labels, given);
  checkLabelCount(codes.length, features.rows, "features");
  checkTwoClasses({ classes, codes });
  checkScoreCount(features.rows, classes.length);
  return { features, classes: Object.freeze([...classes]), codes };
}

/** Refuses rows whose scores would not fit in one table. */
export function checkScoreCount(rows: number, classCount: number): void {
  if (rows * classCount <= MAX_VALUES) return;
  throw unreadable("features", `${rows} rows × ${classCount} classes exceed ${MAX_VALUES} scores`);
}

/** The listed rows, in that order. */
export function selectExamples({ features, classes, codes }: Examples, rows: number[]): Examples {
  return {
    features: selectRows(features, rows),
    classes,
    codes: Int32Array.from(rows, (row) => codes[row]),
  };
}

/** The number of rows of each class. */
export function classCounts({ classes, codes }: EncodedLabels): number[] {
  const counts = classes.map(() => 0);
  for (let row = 0; row < codes.length; row++) counts[codes[row]]++;
  return counts;
}

/** The indices of the classes that have rows. */
export function presentClasses(labels: EncodedLabels): number[] {
  return classCounts(labels).flatMap((count, k) => count > 0 ? [k] : []);
}

/** The same rows without the classes that have none, which no learner need then allow for. */
export function withoutAbsentClasses(examples: Examples): Examples {
  const present = presentClasses(examples);
  const newCodes = examples.classes.map((_, k) => present.indexOf(k));
  return {
    features: examples.features,
    classes: present.map((k) => examples.classes[k]),
    codes: examples.codes.map((code) => newCodes[code]),
  };
}
