// Covariate shift, column by column.
// The encoding gives every cell some features, even a cell unlike any that it learnt from. Where
// there are many such cells the estimate rests on a guess, and says so.
import { quote } from "../../core/errors.ts";
import { type Encoder, type Encoding, isTermEncoder } from "./encoding.ts";
import type { NumberEncoder } from "./number_encoder.ts";
import { isGapAt, type NumberColumn, type Table, type TermColumn } from "./table.ts";
import { isUnknown, placesOf, type TermEncoder } from "./term_encoder.ts";

/** One way in which a column's cells can be new to the model. */
export interface Novelty {
  isNew(row: number): boolean;
  /** The share of rows of which this may hold as a matter of course. */
  readonly usual: number;
  warning(example: number): string;
}

/** By how much the share of such rows may exceed the usual one. */
const TOLERATED = 0.1;

function termNovelty(encoder: TermEncoder, column: TermColumn): Novelty {
  const places = placesOf(encoder, column);
  const name = quote(encoder.name);
  return {
    isNew: (row) => isUnknown(column, places, row),
    usual: encoder.unknownShare,
    warning(row) {
      if (encoder.kind === "text") {
        return `In many rows, the column ${name} has no word that the model knows.`;
      }
      const term = column.terms[column.ids[row]];
      return `In many rows, the column ${name} has a category that training never saw, such as ` +
        `${term === "" ? "a missing value" : quote(term)}.`;
    },
  };
}

function numberNovelties(encoder: NumberEncoder, { values }: NumberColumn): Novelty[] {
  const { medians, marksMissing, span } = encoder;
  const name = quote(encoder.name);
  const missing: Novelty = {
    isNew: (row) => Number.isNaN(values[row * medians.length]),
    usual: 0,
    warning: () =>
      `In many rows, the column ${name} is missing, which it never was in training. ` +
      "The training median stands in.",
  };
  const outside: Novelty = {
    isNew: (row) => values[row] < span![0] || values[row] > span![1],
    usual: 0,
    warning: () =>
      `In many rows, the column ${name} has a date outside the training period, whose trend the ` +
      "classifier may have learnt. If it only says when a row is from, train with it in groups " +
      "or ignore.",
  };
  return [...(marksMissing ? [] : [missing]), ...(span ? [outside] : [])];
}

/** Below this share of the training rows, gaps are the exception in a column. */
const FEW_GAPS = 0.25;

/**
 * A column that was nearly full in training and is nearly empty here, as after a failed join. A
 * lesser rise may be prior shift, since gaps can go with a class.
 */
function emptiedNovelties(encoder: Encoder, column: NumberColumn | TermColumn): Novelty[] {
  const { name, kind, gapShare = 1 } = encoder;
  // Where training had no gap at all, the other novelties find it, except in text.
  if (gapShare >= FEW_GAPS || gapShare === 0 && kind !== "text") return [];
  return [{
    isNew: (row) => isGapAt(column, row),
    usual: 1 - 2 * TOLERATED,
    warning: () =>
      `In nearly all rows, the column ${quote(name)} is empty, which it seldom was in training.`,
  }];
}

/** Every way in which a table's cells can be new. The list is in the same order for every table. */
export function noveltiesOf(encoding: Encoding, { columns }: Table): Novelty[] {
  return encoding.columns.flatMap((encoder, j) => [
    ...(isTermEncoder(encoder)
      ? [termNovelty(encoder, columns[j] as TermColumn)]
      : numberNovelties(encoder, columns[j] as NumberColumn)),
    ...emptiedNovelties(encoder, columns[j]),
  ]);
}

/** Whether so many new cells among so many rows call for a warning. */
export function isMany({ usual }: Novelty, count: number, rows: number): boolean {
  return count > (usual + TOLERATED) * rows;
}

/** Gives the warnings about any rows of a table; by default, all. */
export function noveltyChecker(
  encoding: Encoding,
  table: Table,
): (rows?: readonly number[]) => string[] {
  const novelties = noveltiesOf(encoding, table);
  return (rows) => {
    const chosen = rows ? Int32Array.from(rows, (row) => table.order[row]) : table.order;
    return novelties.flatMap((novelty) => {
      const found = chosen.filter(novelty.isNew);
      return isMany(novelty, found.length, chosen.length) ? [novelty.warning(found[0])] : [];
    });
  };
}
