// JSON and Parquet give records, whose lists and objects become columns such as "scores.spam".
import { isNested } from "./ranking.ts";
import { type Batch, type Cell, checkWidth, type Origin } from "../table.ts";

/** Records that follow each other in a file. */
export interface RecordBatch {
  readonly records: unknown[];
  readonly lines: number[];
}

/** The keys that lead from a record to one of its values. */
export type Path = readonly string[];

const DEEPEST = 10;

/** The path of every value that some record has, in order of first appearance. */
export function pathsIn(records: readonly unknown[], origin: Origin): Path[] {
  const paths = new Map<string, Path>();
  const visit = (value: unknown, path: Path) => {
    if (!isNested(value) || path.length === DEEPEST) paths.set(path.join("\0"), path);
    else if (!(value instanceof Uint8Array)) {
      for (const key of Object.keys(value)) visit(value[key], [...path, key]);
    }
    checkWidth(origin, paths.size);
  };
  for (const record of records) visit(record, []);
  return [...paths.values()];
}

/** A column's name. */
export function nameOfPath(path: Path): string {
  return path.length > 0 ? path.join(".").trim().normalize() : "column 1";
}

/** The value at a path, as a cell. */
export function cellAt(record: unknown, path: Path): Cell {
  let value = record;
  for (const key of path) value = isNested(value) && Object.hasOwn(value, key) ? value[key] : null;
  if (typeof value === "bigint") return String(value);
  if (value instanceof Date) return value.toJSON()?.replace("T00:00:00.000Z", "");
  return isNested(value) ? "(a list or an object)" : value as Cell;
}

/** Records as rows. Columns that are not `wanted` are left empty. */
export function toBatch(
  { records, lines }: RecordBatch,
  paths: readonly Path[],
  wanted: readonly number[] = [...paths.keys()],
): Batch {
  const rows = records.map((record) => {
    const row = new Array<Cell>(paths.length);
    for (const at of wanted) row[at] = cellAt(record, paths[at]);
    return row;
  });
  return { rows, lines };
}
