// The quantifier's part of a saved model is the rows that it was fitted on. Fitting again on load
// keeps each method's own state out of the format, and so free to change.
import { encodeLabels, type Label } from "../../core/labels.ts";
import { type Sample, sampleOf, toRows } from "../../core/sample.ts";
import { packScores } from "../../core/scores.ts";
import { packFeatures } from "../../core/rows.ts";
import { type InputKind, type Training, withRows } from "../../core/training.ts";
import { badField, readList, readNumber, readObject } from "./fields.ts";

/** Training rows as JSON. */
export function writeTraining({ classes, positive, byClass }: Training): unknown {
  return { classes, positive, byClass: byClass.map(toRows) };
}

/** The inverse of {@linkcode writeTraining}. */
export function readTraining(value: unknown, input: InputKind): Training {
  const fields = readObject(value, "training");
  const names = readList(fields.classes, "training.classes", (label) => label as Label);
  const { classes } = encodeLabels(names, names, "training.classes");
  const last = classes.length - 1;
  const positives = { min: last === 1 ? 0 : last, max: last, whole: true };
  const positive = readNumber(fields.positive, "training.positive", positives);

  let width = input === "scores" ? classes.length : undefined;
  const samples = readList(fields.byClass, "training.byClass", (item, path) => {
    const rows = readList(item, path, (row) => row as number[]);
    if (rows.length === 0) return undefined;
    const sample = input === "scores"
      ? packScores(rows, path, classes.length, positive)
      : packFeatures(rows, path, width);
    width = sample.width;
    return sample;
  }, classes.length);
  if (samples.filter((sample) => sample).length < 2) {
    throw badField("training.byClass", "rows of two classes or more", fields.byClass);
  }
  const byClass = samples.map((sample): Sample => sample ?? sampleOf(new Float64Array(), width!));
  return withRows({ input, classes, positive }, byClass);
}
