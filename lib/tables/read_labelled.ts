// Reads a labelled file whole.
import { counted, quote } from "../core/errors.ts";
import { compareLabels, type Label } from "../core/labels.ts";
import { toRows } from "../core/sample.ts";
import type { InputKind } from "../core/training.ts";
import type { Source } from "./formats/bytes.ts";
import { anyNumberOf } from "./formats/cells.ts";
import { type Columns, listed, lookUp, sampledRows } from "./columns/columns.ts";
import { type FeatureOptions, findFeatureColumns } from "./columns/feature_columns.ts";
import { findLabelColumn, type LabelColumn } from "./columns/label_column.ts";
import { type FileOptions, loadWhole, withTable } from "./formats/open.ts";
import { scan } from "./columns/scan.ts";
import { findScoreColumns, type ScoreColumns, type ScoreOptions } from "./columns/score_columns.ts";
import { type Preview, setting } from "./formats/table.ts";
import { featureReader, scoreReader } from "./columns/values.ts";

/** How to read a labelled file. */
export interface LabelledOptions extends FileOptions {
  /** The column of true classes. Default: found by its name, such as `label` or `y_true`. */
  label?: string;
}

/** What every reader says about its work. */
export interface Reading {
  /** The number of rows that `skipMissing` left out. */
  skipped: number;
  /** Which columns were used, and which columns and lines were passed over. */
  notes: string[];
  /** What had to be assumed, and which rows were left out. */
  warnings: string[];
}

/** A labelled file, less its scores or features. */
export interface LabelledTable extends Reading {
  /** Each row's true class. */
  labels: Label[];
  /** The classes, sorted. A class that has a column of scores is here even if no row has it. */
  classes: Label[];
  /** The columns that were read. */
  columns: Columns;
}

/** Says which column is read as which class's score. */
export function describeScores(
  table: Preview,
  { classes, indices, positive }: ScoreColumns,
): string {
  const names = listed(table, indices);
  if (indices.length === 1) {
    return `${quote(table.columns[indices[0]])} as the probability of ${quote(positive)}`;
  }
  return `${names} as the probabilities${names === quote(classes) ? "" : ` of ${quote(classes)}`}`;
}

/** Says which columns are read as features. */
export function describeFeatures(table: Preview, indices: readonly number[]): string {
  return `${listed(table, indices)} as ${counted(indices.length, "feature")}`;
}

/** A single score that nothing ties to a class is of the class whose rows score higher. */
function inferPositive(table: Preview, label: LabelColumn, score: number): Label {
  const [first, last] = label.classes.map((wanted) => {
    const own = table.head.rows.filter((row) => label.labelOf(row[label.index]) === wanted)
      .map((row) => anyNumberOf(row[score])).filter((value) => !Number.isNaN(value));
    return own.reduce((total, value) => total + value, 0) / own.length;
  });
  if (!(first > last)) return label.classes[1];
  table.warnings.push(
    `Rows of ${
      quote(label.classes[0])
    } score higher, so that class is taken as the positive one; ` +
      `${setting("positive")} settles it`,
  );
  return label.classes[0];
}

/** Pipelines often give the probability of whichever class they predict, under the name "score". */
function warnOfConfidence(table: Preview, score: number): void {
  if (sampledRows(table).some((row) => anyNumberOf(row[score]) < 0.5)) return;
  table.warnings.push(
    `${
      quote(table.columns[score])
    } is never below 0.5, like a confidence in the predicted class; ` +
      "it must be the probability of one and the same class in every row",
  );
}

function chooseScores(table: Preview, label: LabelColumn, options: ScoreOptions, by?: number) {
  const found = findScoreColumns(table, label.classes, options, [label.index, by]);
  const isUntied = found.indices.length === 1 && found.positive === undefined;
  if (isUntied) warnOfConfidence(table, found.indices[0]);
  const classes = found.classes.toSorted(compareLabels);
  const chosen: ScoreColumns = found.indices.length === 1
    ? { ...found, positive: found.positive ?? inferPositive(table, label, found.indices[0]) }
    : { classes, indices: classes.map((name) => found.indices[found.classes.indexOf(name)]) };
  return { ...chosen, reader: scoreReader(table, chosen), use: describeScores(table, chosen) };
}

function chooseFeatures(
  table: Preview,
  { classes, index }: LabelColumn,
  options: FeatureOptions & FileOptions,
  by?: number,
) {
  const indices = findFeatureColumns(table, options, index, by);
  const reader = featureReader(table, indices, options.decimal);
  return { classes, positive: undefined, reader, use: describeFeatures(table, indices) };
}

/** Reads scores or features with their labels. The column `by`, if the file has it, is neither. */
export function readLabelled(
  source: Source,
  input: InputKind,
  options: LabelledOptions & ScoreOptions & FeatureOptions & { by?: string },
): Promise<LabelledTable & { rows: number[][] }> {
  return withTable(source, options, async (streamed) => {
    const table = await loadWhole(streamed);
    const by = options.by === undefined ? undefined : lookUp(table, options.by);
    const label = findLabelColumn(table, options.label, by);
    const choose = input === "scores" ? chooseScores : chooseFeatures;
    const { classes, positive, reader, use } = choose(table, label, options, by);
    const [rows, labels]: [number[][], Label[]] = [[], []];
    const key = { index: label.index, keyOf: label.labelOf };
    const { skipped } = await scan(table, reader, { ...options, key }, (values, keys) => {
      for (const row of toRows(values)) rows.push(row);
      for (const own of keys) labels.push(own);
    });
    const names = reader.indices.map((at) => table.columns[at]);
    const read = `Read ${counted(rows.length, "row")}, with ` +
      `${quote(table.columns[label.index])} as the label and ${use}`;
    const columns = { input, names, classes, ...(positive === undefined ? {} : { positive }) };
    const [notes, { warnings }] = [[read, ...table.notes], table];
    return { rows, labels, classes: [...classes], columns, skipped, notes, warnings };
  });
}
