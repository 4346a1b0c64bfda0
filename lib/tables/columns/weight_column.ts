import { quote, unreadable } from "../../core/errors.ts";
import { type DecimalMark, numberOf, textOf } from "../formats/cells.ts";
import { badCell, type Cell, type Preview, setting } from "../formats/table.ts";
import { featureReader, provenMark } from "../features/number_reader.ts";
import { sampledRows } from "./columns.ts";
import type { ValueReader } from "./scan.ts";

/** The option that says how many times each row counts. */
export interface WeightOptions {
  /** A column of counts or weights: 0 or more, and not necessarily whole. */
  weights?: string;
}

/** Beyond this a count is no longer exact. */
const HEAVIEST = Number.MAX_SAFE_INTEGER;

/** As people, dplyr and SQL engines name a count of rows. */
const COUNT = /^(n|cnt|f0_|counts?|freq(uency)?|count(_star)?\(.*\)|(n|num|row).?(rows|count))$/i;

/** "6.007" may be six thousand and seven. Other columns tell; or else a count must be settled. */
function markOf(table: Preview, index: number): DecimalMark | undefined {
  const rows = sampledRows(table);
  const proven = (at: number) => provenMark(rows.map((row) => row[at]));
  const doubtful = rows.findIndex((row) =>
    typeof row[index] === "string" && /^[1-9]\d{0,2}\.\d{3}$/.test(textOf(row[index]))
  );
  const own = proven(index);
  if (own || doubtful < 0) return own;
  const mark = [...table.columns.keys()].map(proven).find(Boolean);
  if (mark || !COUNT.test(table.columns[index])) return mark;
  const cause = `${quote(table.columns[index])} has ${
    textOf(rows[doubtful][index])
  }, whose point may mark decimals or thousands`;
  throw unreadable(table.name, `${cause}; settle it with ${setting("decimal")}`);
}

/** Reads each row's weight. */
export function weightReader(table: Preview, index: number, decimal?: DecimalMark): ValueReader {
  const reader = featureReader(table, [index], decimal ?? markOf(table, index));
  const read: ValueReader["read"] = (row, line, into, at) => {
    const missing = reader.read(row, line, into, at);
    if (missing >= 0 || into[at] >= 0 && into[at] <= HEAVIEST) return missing;
    throw badCell(
      table,
      line,
      index,
      `is ${textOf(row[index])}, not a weight from 0 to ${HEAVIEST}`,
    );
  };
  return { ...reader, read };
}

/** A row's weight before the rows are read and checked: 0 if it is no number. */
export function weightsAhead(
  table: Preview,
  index: number,
  decimal?: DecimalMark,
): (row: readonly Cell[]) => number {
  const mark = decimal ?? markOf(table, index) ?? ".";
  return (row) => numberOf(row[index], mark) || 0;
}

/** A file of counted scores would otherwise pass, without a word, for one of single rows. */
export function warnOfUnusedWeights(table: Preview, used: readonly (number | undefined)[]): void {
  for (const [at, name] of table.columns.entries()) {
    if (used.includes(at) || !COUNT.test(name) && !/^(sample.?)?weights?$/i.test(name)) continue;
    table.warnings.push(
      `The column ${quote(name)} is not read as weights: each row counts once. ` +
        `${setting("weights")} names a column of weights.`,
    );
  }
}
