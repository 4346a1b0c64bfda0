import { quote, unreadable } from "../../core/errors.ts";
import { type Sample, sampleOf } from "../../core/sample.ts";
import { textOf } from "../formats/cells.ts";
import { badCell, type Cell, Omissions, setting, type Table } from "../formats/table.ts";
import type { ValueReader } from "./values.ts";

/** A column that is read beside the values: the label, or the group. */
export interface KeyColumn<Key> {
  readonly index: number;
  /** A cell's meaning, or `undefined` if it is missing. */
  keyOf(cell: Cell): Key | undefined;
}

/** How many rows a file gave. */
export interface RowCounts {
  /** The rows that were read. */
  rows: number;
  /** The rows that `skipMissing` left out. */
  skipped: number;
}

/** Hands over a table's values batch by batch, with each row's key if there is a key column. */
export async function scan<Key>(
  table: Table,
  reader: ValueReader,
  { key, skipMissing }: { key?: KeyColumn<Key>; skipMissing?: boolean },
  take: (values: Sample, keys: Key[]) => void,
): Promise<RowCounts> {
  const { indices, width } = reader;
  const skipped = new Omissions();
  let total = 0;
  for await (const { rows, lines } of table.batches(key ? [...indices, key.index] : indices)) {
    const values = new Float64Array(rows.length * width);
    const keys: Key[] = [];
    let count = 0;
    for (let i = 0; i < rows.length; i++) {
      const own = key?.keyOf(rows[i][key.index]);
      const missing = key && own === undefined
        ? key.index
        : reader.read(rows[i], lines[i], values, count * width);
      if (missing < 0) {
        if (key) keys.push(own!);
        count++;
      } else if (skipMissing) skipped.add(lines[i]);
      else {
        const text = textOf(rows[i][missing]);
        const problem = text === "" ? "has no value" : `has no value (${quote(text)})`;
        const cure = `${setting("skipMissing")} leaves such rows out`;
        throw badCell(table, lines[i], missing, `${problem}; ${cure}`);
      }
    }
    if (count > 0) take(sampleOf(values.subarray(0, count * width), width), keys);
    total += count;
  }
  if (total === 0) throw unreadable(table.name, "every row has a missing value");
  skipped.report(
    table.warnings,
    `row% of ${total + skipped.count} for a missing value`,
    table.unit,
  );
  return { rows: total, skipped: skipped.count };
}
