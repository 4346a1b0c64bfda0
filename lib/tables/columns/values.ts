// Turns rows of cells into rows of checked numbers.
import { quote, unreadable } from "../../core/errors.ts";
import { ROUND_OFF, rowSumTolerance } from "../../core/scores.ts";
import { clamp } from "../../core/statistics.ts";
import {
  anyNumberOf,
  booleanOf,
  type DecimalMark,
  fromPercent,
  isMissing,
  numberOf,
  textOf,
} from "../formats/cells.ts";
import { listed, sampledRows } from "./columns.ts";
import { saysPercent } from "../formats/names.ts";
import type { ScoreColumns } from "./score_columns.ts";
import { badCell, type Cell, type Preview, setting } from "../formats/table.ts";

/** Reads the scores or the features of a table's rows. */
export interface ValueReader {
  readonly indices: readonly number[];
  /** The number of values that a row gives. */
  readonly width: number;
  /** Writes a row's values from `at` on. Returns the column of a missing value, or else -1. */
  read(row: readonly Cell[], line: number, into: Float64Array, at: number): number;
}

function notANumber(table: Preview, line: number, column: number, cell: Cell): Error {
  return badCell(table, line, column, `is ${quote(cell)}, not a number`);
}

/** Reads one probability per class, also from a single column. */
export function scoreReader(
  table: Preview,
  { classes, indices, positive }: ScoreColumns,
): ValueReader {
  const rows = sampledRows(table);
  const marks = indices.map((at): DecimalMark =>
    rows.some((row) => String(row[at]).includes(",")) ? "," : "."
  );
  const isPercent = indices.some((at) =>
    saysPercent(table.columns[at]) && rows.some((row) => anyNumberOf(row[at]) > 1.001)
  );
  const single = indices.length === 1 ? classes.indexOf(positive!) : -1;
  const tolerance = rowSumTolerance(indices.length);
  const read: ValueReader["read"] = (row, line, into, at) => {
    let total = 0;
    for (let k = 0; k < indices.length; k++) {
      const cell = row[indices[k]];
      let value = numberOf(cell, marks[k]);
      // No probability has thousands, so "1.000" and "1,000" are 1 whatever the rest of the file does.
      if (!(value <= 1)) value = anyNumberOf(cell);
      if (Number.isNaN(value)) {
        if (isMissing(cell)) return indices[k];
        throw notANumber(table, line, indices[k], cell);
      }
      if (isPercent && !String(cell).includes("%")) value = fromPercent(value);
      if (value < -ROUND_OFF || value > 1 + ROUND_OFF) {
        const hint = value > 1 && value <= 100
          ? "; percentages need a % in the cell or header"
          : "";
        const problem = `is ${textOf(cell)}, not a probability from 0 to 1${hint}`;
        throw badCell(table, line, indices[k], problem);
      }
      total += into[at + k] = clamp(value, 0, 1);
    }
    if (single >= 0) {
      into[at + single] = total;
      into[at + 1 - single] = 1 - total;
    } else if (Math.abs(total - 1) > tolerance) {
      const sums = `the scores in ${listed(table, indices)} sum to ${+total.toPrecision(6)}, not 1`;
      throw unreadable(table.name, `${table.unit} ${line}: ${sums}`);
    }
    return -1;
  };
  return { indices, width: classes.length, read };
}

/** The decimal mark that some cell proves, by making sense with that mark only. */
function provenMark(cells: readonly Cell[]): DecimalMark | undefined {
  const texts = cells.filter((cell) => typeof cell === "string");
  // Without a comma only the point can be proved, or else be a sign of thousands.
  const marks = texts.some((text) => /,|\..*\./.test(text)) ? [",", "."] as const : ["."] as const;
  const proves = (text: string, mark: DecimalMark) => {
    const [own, other] = [numberOf(text, mark), numberOf(text, mark === "." ? "," : ".")];
    return !Number.isNaN(own) && (Number.isNaN(other) || own === other && text.includes(mark));
  };
  return marks.find((mark) => texts.some((text) => proves(text, mark)));
}

/** Reads features, of which true and false count as 1 and 0. */
export function featureReader(
  table: Preview,
  indices: readonly number[],
  given?: DecimalMark,
): ValueReader {
  const rows = sampledRows(table);
  const own = indices.map((at) => given ?? provenMark(rows.map((row) => row[at])));
  const common = own.find((mark) => mark !== undefined);
  const marks = own.map((mark) => mark ?? common);
  const read: ValueReader["read"] = (row, line, into, at) => {
    for (let j = 0; j < indices.length; j++) {
      const cell = row[indices[j]];
      if (marks[j] === undefined && typeof cell === "string" && cell.includes(",")) {
        marks[j] = provenMark([cell]);
        if (marks[j] === undefined && !Number.isNaN(numberOf(cell, ","))) {
          const problem = `is ${quote(cell)}, whose comma may mark decimals or thousands`;
          throw badCell(
            table,
            line,
            indices[j],
            `${problem}; settle it with ${setting("decimal")}`,
          );
        }
      }
      let value = numberOf(cell, marks[j] ?? ".");
      if (Number.isNaN(value)) value = Number(booleanOf(cell));
      if (Number.isNaN(value)) {
        if (isMissing(cell)) return indices[j];
        throw notANumber(table, line, indices[j], cell);
      }
      into[at + j] = value;
    }
    return -1;
  };
  return { indices, width: indices.length, read };
}
