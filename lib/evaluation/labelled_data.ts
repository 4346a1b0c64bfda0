import { quote, unreadable } from "../core/errors.ts";
import { isList } from "../core/column.ts";
import { checkLabelCount, type EncodedLabels, encodeLabels, type Label } from "../core/labels.ts";
import { type Sample, selectRows, toRows } from "../core/sample.ts";
import { type Features, packTable, type Scores } from "../core/rows.ts";
import type { InputKind } from "../core/training.ts";

/** Rows with their true classes: a classifier's scores, raw features, or both. */
export interface LabelledData {
  /** The classifier's scores of each row. */
  scores?: Scores;
  /** The features of each row. */
  features?: Features;
  /** The class of each row. */
  labels: ArrayLike<Label>;
}

/** Some rows of labelled data, as plain arrays: `scores` and `features` where the data has them. */
export type DataSubset<Data extends LabelledData = LabelledData> =
  & {
    /** The class of each row. */
    labels: Data["labels"][number][];
    /** Where each row stands in the data. */
    rows: number[];
  }
  & {
    [Kind in keyof Data as Kind & ("scores" | "features")]: Data[Kind] extends ArrayLike<number>
      ? number[]
      : number[][];
  };

/** The same rows as scores, as features, or as both. */
export type Tables<Table = Sample> = Partial<Record<InputKind, Table>>;

/** Both kinds of table. */
export const INPUT_KINDS: readonly InputKind[] = ["scores", "features"];

/** Checks that a value has the shape of labelled data. */
export function checkLabelled(data: LabelledData, argument: string): void {
  const expected = "expected { scores, labels } or { features, labels }";
  if (typeof data !== "object" || data === null || isList(data) || data instanceof Promise) {
    throw unreadable(argument, `${expected}, not ${quote(data)}`);
  }
  if (data.labels === undefined || INPUT_KINDS.every((kind) => data[kind] === undefined)) {
    throw unreadable(argument, `${expected}, but it has the keys ${quote(Object.keys(data))}`);
  }
  if ("weights" in data) throw unreadable(argument, "labelled rows cannot have weights");
}

function packTables(data: LabelledData, rows: number, argument: string): Tables {
  const tables: Tables = {};
  for (const kind of INPUT_KINDS) {
    if (data[kind] === undefined) continue;
    const table = tables[kind] = packTable(data[kind], `${argument}.${kind}`);
    checkLabelCount(rows, table.rows, kind, `${argument}.labels`);
  }
  return tables;
}

/** Checks and copies labelled data. `subset` gives rows back in the form in which they came. */
export function packLabelled<Data extends LabelledData>(
  data: Data,
  argument: string,
  given?: readonly Label[],
): EncodedLabels & { tables: Tables; subset: (rows: number[]) => DataSubset<Data> } {
  checkLabelled(data, argument);
  const { classes, codes } = encodeLabels(data.labels, given, `${argument}.labels`);
  const tables = packTables(data, codes.length, argument);
  const isFlat = isList(data.scores) && typeof data.scores[0] === "number";
  function subset(rows: number[]) {
    const scores = tables.scores && selectRows(tables.scores, rows);
    return {
      rows,
      labels: rows.map((row) => classes[codes[row]]),
      ...(scores && { scores: isFlat ? Array.from(scores.values) : toRows(scores) }),
      ...(tables.features && { features: toRows(selectRows(tables.features, rows)) }),
    } as DataSubset<Data>;
  }
  return { classes, codes, tables, subset };
}
