// Turns a row's cells into checked features.
import { quote } from "../../core/errors.ts";
import { booleanOf, type DecimalMark, isMissing, numberOf } from "../formats/cells.ts";
import { badCell, type Cell, type Preview, setting } from "../formats/table.ts";
import { sampledRows } from "../columns/columns.ts";
import { notANumber, type ValueReader } from "../columns/scan.ts";

/** The decimal mark that some cell proves, by making sense with that mark only. */
export function provenMark(cells: readonly Cell[]): DecimalMark | undefined {
  const texts = cells.filter((cell) => typeof cell === "string");
  // Without a comma only the point can be proved, or else be a sign of thousands.
  const marks = texts.some((text) => /,|\..*\./.test(text)) ? [",", "."] as const : ["."] as const;
  const proves = (text: string, mark: DecimalMark) => {
    const [own, other] = [numberOf(text, mark), numberOf(text, mark === "." ? "," : ".")];
    return !Number.isNaN(own) && (Number.isNaN(other) || own === other && text.includes(mark));
  };
  return marks.find((mark) => texts.some((text) => proves(text, mark)));
}

/** Reads features, of which true and false count as 1 and 0. With `keepsGaps`, a gap is NaN. */
export function featureReader(
  table: Preview,
  indices: readonly number[],
  given?: DecimalMark,
  keepsGaps = false,
): ValueReader {
  table.heeded.add("decimal");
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
        if (!isMissing(cell)) throw notANumber(table, line, indices[j], cell);
        if (!keepsGaps) return indices[j];
      }
      into[at + j] = value;
    }
    return -1;
  };
  return { indices, width: indices.length, read };
}
