import { counted, quote, unreadable } from "../core/errors.ts";
import { isList, type Label } from "../core/labels.ts";
import type { Sample } from "../core/sample.ts";
import { type Features, packTable, type Scores } from "../core/table.ts";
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

/** Copies the tables of labelled data that has `rows` labels. */
export function packTables(data: LabelledData, rows: number, argument: string): Tables {
  const tables: Tables = {};
  for (const kind of INPUT_KINDS) {
    if (data[kind] === undefined) continue;
    const table = tables[kind] = packTable(data[kind], `${argument}.${kind}`);
    if (table.rows !== rows) {
      const reason = `${counted(rows, "label")} for ${counted(table.rows, "row")} of ${kind}`;
      throw unreadable(`${argument}.labels`, reason);
    }
  }
  return tables;
}
