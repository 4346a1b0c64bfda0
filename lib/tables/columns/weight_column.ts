import { quote } from "../../core/errors.ts";
import { type DecimalMark, textOf } from "../formats/cells.ts";
import { badCell, type Preview, setting } from "../formats/table.ts";
import { featureReader } from "../features/number_reader.ts";
import type { ValueReader } from "./scan.ts";

/** The option that says how many times each row counts. */
export interface WeightOptions {
  /** A column of counts or weights: 0 or more, and not necessarily whole. */
  weights?: string;
}

/** Beyond this a count is no longer exact. */
const HEAVIEST = Number.MAX_SAFE_INTEGER;

/** Reads each row's weight. */
export function weightReader(table: Preview, index: number, decimal?: DecimalMark): ValueReader {
  const reader = featureReader(table, [index], decimal);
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

/** A file of counted scores would otherwise pass, without a word, for one of single rows. */
export function warnOfUnusedWeights(table: Preview, used: readonly (number | undefined)[]): void {
  for (const [at, name] of table.columns.entries()) {
    if (used.includes(at) || !/^((sample.?)?weights?|counts?|freq(uency)?)$/i.test(name)) continue;
    table.warnings.push(
      `The column ${quote(name)} is not read as weights: each row counts once. ` +
        `${setting("weights")} names a column of weights.`,
    );
  }
}
