// Turns rows' cells into the columns of a data frame, for a model that encodes them itself.
import { quote } from "../../core/errors.ts";
import { column } from "../../core/sample.ts";
import type { ColumnType } from "../../learners/encoding/table.ts";
import { isMissing, textOf } from "../formats/cells.ts";
import { isoDateOf, provenDayFirst } from "../formats/dates.ts";
import type { FileOptions } from "../formats/open.ts";
import { badCell, type Cell, type Preview } from "../formats/table.ts";
import { featureReader } from "./number_reader.ts";
import type { Scanned, ValueReader } from "../columns/scan.ts";

/** What a feature's column holds. */
export type FeatureKind = ColumnType["kind"];

/** A reader whose values are those of the numeric columns. */
export interface FrameReader extends ValueReader {
  /** The cells of each column, of whatever kind, for rows that have been read. */
  columnsOf(batch: Scanned<unknown>): unknown[][];
  /** How 01/02/2026 is read, if that is known. */
  readonly dayFirst?: boolean;
}

/** Reads features of any kind. A gap stays one, unless `skipMissing` is to leave its row out. */
export function frameReader(
  table: Preview,
  indices: readonly number[],
  kinds: readonly FeatureKind[],
  { decimal, skipMissing }: FileOptions,
  usuallyDayFirst?: boolean,
): FrameReader {
  const ofKind = (kind: FeatureKind) => indices.filter((_, j) => kinds[j] === kind);
  const [numeric, dates] = [ofKind("number"), ofKind("date")];
  const words = [...ofKind("category"), ...ofKind("text")];
  const numbers = featureReader(table, numeric, decimal, !skipMissing);
  const dayFirst = provenDayFirst(table.head.rows.flatMap((row) => dates.map((at) => row[at]))) ??
    usuallyDayFirst;
  const converters = {
    date: (cell: Cell) => isoDateOf(cell, dayFirst) ?? null,
    category: textOf,
    text: (cell: Cell) => String(cell ?? ""),
  };
  return {
    indices,
    dayFirst,
    // Rows are counted by their values, so each has one even where no column is numeric.
    width: Math.max(1, numeric.length),
    read(row, line, into, at) {
      for (const index of dates) {
        if (isoDateOf(row[index], dayFirst)) continue;
        if (!isMissing(row[index])) {
          const problem = `is ${quote(textOf(row[index]))}, not a date such as 2026-01-30`;
          throw badCell(table, line, index, problem);
        }
        if (skipMissing) return index;
      }
      const blank = skipMissing ? words.find((index) => textOf(row[index]) === "") : undefined;
      return blank ?? numbers.read(row, line, into, at);
    },
    columnsOf({ values, cells }) {
      let next = 0;
      return kinds.map((kind, j) =>
        kind === "number"
          ? Array.from(column(values, next++).values)
          : cells.map((row) => converters[kind](row[indices[j]]))
      );
    },
  };
}
