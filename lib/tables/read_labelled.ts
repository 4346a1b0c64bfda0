// Reads a labelled file whole.
import { counted, quote, unreadable } from "../core/errors.ts";
import { Frame, recordsAt } from "../core/frame.ts";
import type { Label } from "../core/labels.ts";
import { toRows } from "../core/sample.ts";
import { sum } from "../core/statistics.ts";
import type { InputKind } from "../core/training.ts";
import { type Columns, lookUp } from "./columns/columns.ts";
import {
  describeFeatures,
  type FeatureOptions,
  findFeatureColumns,
} from "./features/number_columns.ts";
import { featureReader } from "./features/number_reader.ts";
import { findFrameColumns, type FrameOptions } from "./features/frame_columns.ts";
import { type FeatureKind, frameReader } from "./features/frame_reader.ts";
import { groupColumn } from "./columns/group_column.ts";
import { interestIn } from "./columns/interest.ts";
import { findLabelColumn, type LabelColumn } from "./columns/label_column.ts";
import { labelledScores } from "./scores/settle_by_labels.ts";
import { scan } from "./columns/scan.ts";
import { describeScores, type ScoreOptions } from "./scores/interpretation.ts";
import { scoreReader } from "./scores/probability_reader.ts";
import {
  warnOfUnusedWeights,
  type WeightOptions,
  weightReader,
  weightsAhead,
} from "./columns/weight_column.ts";
import type { Source } from "./formats/bytes.ts";
import { type FileOptions, loadWhole, withTable } from "./formats/open.ts";
import type { Origin, Preview } from "./formats/table.ts";
import { MAX_CELLS } from "./limits.ts";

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

/** A labelled file with its scores or features. */
export interface LabelledRows extends LabelledTable, Pick<Origin, "heeded"> {
  rows: number[][];
  /** Each row's group, if the file has the column `by`. */
  groups?: string[];
  /** In place of `rows`, where some features are no numbers or have gaps. */
  frame?: Record<string, unknown>[];
  /** What each of its columns holds. */
  kinds?: readonly FeatureKind[];
}

type Options = LabelledOptions & ScoreOptions & FeatureOptions & WeightOptions & {
  by?: string;
  /** Given, if categories, dates, text and gaps are features too. */
  frame?: FrameOptions;
};

function chooseScores(
  table: Preview,
  label: LabelColumn,
  options: Options,
  aside: (number | undefined)[],
) {
  const taken = [label.index, ...aside];
  const [, weightIndex] = aside;
  const weightOf = weightIndex === undefined
    ? undefined
    : weightsAhead(table, weightIndex, options.decimal);
  const search = { ...options, table, classes: label.classes, label, taken, weightOf };
  const { found, columns } = labelledScores(search);
  return {
    columns,
    reader: scoreReader(table, found),
    use: describeScores(table, found),
    framed: undefined,
    kinds: undefined,
  };
}

function chooseFeatures(
  table: Preview,
  label: LabelColumn,
  options: Options,
  aside: (number | undefined)[],
) {
  const { classes, index } = label;
  const { indices, kinds } = options.frame
    ? findFrameColumns(table, { ...options, ...options.frame }, label, aside)
    : { indices: findFeatureColumns(table, options, index, aside), kinds: undefined };
  const names = indices.map((at) => table.columns[at]);
  const framed = kinds && frameReader(table, indices, kinds, options);
  const { dayFirst } = framed ?? {};
  const columns: Columns = {
    input: "features",
    names,
    classes,
    ...(dayFirst !== undefined && { dayFirst }),
  };
  const reader = framed ?? featureReader(table, indices, options.decimal);
  return { columns, reader, use: describeFeatures(table, indices, kinds), framed, kinds };
}

/**
 * How often to repeat each training row, as in a confusion table. Methods take no training weights,
 * and a repeated row of features would stand in two folds.
 */
function repeatsOf(table: Preview, { input, classes, weights: name }: Columns, weights: number[]) {
  if (name === undefined) return undefined;
  if (input === "features" || !weights.every(Number.isInteger)) {
    table.warnings.push(
      `The weights ${
        quote(name)
      } are not used in training, which takes whole counts of scores only`,
    );
    return undefined;
  }
  const total = sum(weights);
  if (total * classes.length > MAX_CELLS) {
    throw unreadable(table.name, `the counts ${quote(name)} give more than ${MAX_CELLS} scores`);
  }
  table.notes.push(`The counts ${quote(name)} make ${counted(total, "row")} of them`);
  return weights;
}

/**
 * Reads scores or features with their labels. The columns `by` and `weights`, where the file has
 * them, are neither; the first gives `groups`.
 */
export function readLabelled(
  source: Source,
  input: InputKind,
  options: Options,
): Promise<LabelledRows> {
  const { label: labelName, by, weights: weightName, scores = [], features } = options;
  const names = [
    labelName,
    by,
    weightName,
    ...Object.values(scores),
    ...features ?? [],
    ...options.frame?.text ?? [],
  ];
  const interest = interestIn(input, input === "features" && !features ? "all" : names);
  return withTable(source, options, interest, async (streamed) => {
    const table = await loadWhole(streamed);
    const aside = [by, weightName].map((name) =>
      name === undefined ? undefined : lookUp(table, name)
    );
    const [groupIndex, weightIndex] = aside;
    const label = findLabelColumn(table, labelName, aside);
    const chosen = (input === "scores" ? chooseScores : chooseFeatures)(
      table,
      label,
      options,
      aside,
    );
    const columns = {
      ...chosen.columns,
      ...(weightIndex !== undefined && { weights: weightName }),
    };
    const group = groupIndex === undefined ? undefined : groupColumn(table, groupIndex);
    const [rows, labels, groups, weights]: [number[][], Label[], string[], number[]] = [
      [],
      [],
      [],
      [],
    ];
    const parts: unknown[][][] = [];
    const { skipped } = await scan(table, chosen.reader, {
      key: { index: label.index, keyOf: label.labelOf },
      weight: weightIndex === undefined
        ? undefined
        : weightReader(table, weightIndex, options.decimal),
      skipMissing: options.skipMissing,
    }, (batch) => {
      const { values, keys, cells } = batch;
      if (chosen.framed) parts.push(chosen.framed.columnsOf(batch));
      toRows(values).forEach((row, at) => {
        rows.push(row);
        labels.push(keys[at]);
        weights.push(values.weights[at]);
        if (group) groups.push(group.keyOf(cells[at][group.index])!);
      });
    });
    const cellsOf = (name: string) => parts.flatMap((part) => part[columns.names.indexOf(name)]);
    // Predicted classes and their counts make a confusion table, which is meaningless unweighted.
    if (columns.form === "classes" && weightIndex === undefined) warnOfUnusedWeights(table, aside);
    const repeats = repeatsOf(table, columns, weights);
    const repeated = <T>(list: T[]) =>
      repeats ? list.flatMap((item, at) => new Array<T>(repeats[at]).fill(item)) : list;
    const read = `Read ${counted(rows.length, "row")}, with ` +
      `${quote(table.columns[label.index])} as the label and ${chosen.use}`;
    return {
      rows: chosen.framed ? [] : repeated(rows),
      ...(chosen.framed &&
        {
          frame: recordsAt(new Frame(table.name, rows.length, columns.names, cellsOf), [
            ...rows.keys(),
          ]),
          kinds: chosen.kinds,
        }),
      labels: repeated(labels),
      ...(group && { groups: repeated(groups) }),
      classes: [...columns.classes],
      columns,
      skipped,
      notes: [read, ...table.notes],
      warnings: table.warnings,
      heeded: table.heeded,
    };
  });
}
