// Text cells that hold a list or an object give further columns, as nested JSON does.
import { isMissing } from "../cells.ts";
import { parseLiteral } from "./parse_literal.ts";
import { withRankings } from "./find_pairs.ts";
import { isNested, Ranking } from "./ranking.ts";
import { cellAt, nameOfPath, type Path, pathsIn } from "./flatten.ts";
import { type Batch, type Cell, checkWidth, type Interest, type Table } from "../table.ts";

/** Cells longer than this, such as embeddings, are parsed only if their column is of interest. */
const LONG_CELL = 400;

interface NestedColumn {
  readonly index: number;
  /** The index of the first of the columns that it gives. */
  readonly first: number;
  readonly paths: readonly Path[];
}

function valueIn(cell: Cell): unknown {
  if (typeof cell !== "string") return undefined;
  const value = withRankings(parseLiteral(cell));
  return value instanceof Ranking ? new Ranking(value.labels, value.scores, cell) : value;
}

function pathsOf(table: Table, index: number, interest: Interest): Path[] | undefined {
  const cells = table.head.rows.map((row) => row[index]);
  const first: Cell[] = [];
  for (const cell of cells) if (!isMissing(cell) && first.push(cell) === 5) break;
  const isLong = first.some((cell) => String(cell).length > LONG_CELL);
  if (isLong && !interest.includes(table.columns[index])) return;
  if (2 * first.filter((cell) => valueIn(cell) !== undefined).length <= first.length) return;
  const values = cells.map(valueIn);
  if (values.some((value) => value instanceof Ranking)) return [];
  const paths = pathsIn(values.filter(isNested), table);
  return paths.length > 0 ? paths : undefined;
}

function expand({ rows }: Batch, nested: readonly NestedColumn[]): void {
  for (const row of rows) {
    for (const { index, first, paths } of nested) {
      const value = valueIn(row[index]);
      if (value instanceof Ranking) row[index] = value;
      // A cell that does not parse stands in for its parts, so that the error shows it.
      paths.forEach((path, at) => row[first + at] = value ? cellAt(value, path) : row[index]);
    }
  }
}

/** The same table, with the parts of such cells as columns after the file's own. */
export function withNestedCells(table: Table, interest: Interest): Table {
  const columns = [...table.columns];
  const nested = table.columns.flatMap((name, index): NestedColumn[] => {
    const paths = pathsOf(table, index, interest);
    if (!paths) return [];
    const first = columns.length;
    for (const path of paths) columns.push(nameOfPath([name, ...path]));
    checkWidth(table, columns.length);
    return [{ index, first, paths }];
  });
  if (nested.length === 0) return table;
  const head = { ...table.head, rows: table.head.rows.map((row) => [...row]) };
  expand(head, nested);
  const ownColumns = table.columns.length;
  async function* batches(wanted?: readonly number[]) {
    const used = nested.filter(({ index, first, paths }) =>
      wanted?.some((at) => at === index || at >= first && at < first + paths.length) ?? true
    );
    const own = wanted?.filter((at) => at < ownColumns).concat(used.map(({ index }) => index));
    for await (const batch of table.batches(own)) {
      expand(batch, used);
      yield batch;
    }
  }
  return { ...table, columns, ownColumns, head, batches };
}
