import type { Sample } from "../core/sample.ts";

/** A matrix of mostly zeros, in compressed sparse rows. Its entries are above 0, in no order. */
export interface SparseRows {
  readonly width: number;
  /** Where each row's entries start, and where the last row's end. */
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float32Array;
}

/** What learners read: dense columns, of which there may be none, and then any sparse ones. */
export interface FeatureRows extends Sample {
  readonly sparse?: SparseRows;
}

/** The number of columns of both kinds. */
export function fullWidth({ width, sparse }: FeatureRows): number {
  return width + (sparse?.width ?? 0);
}

/** The transpose, in which each row lists one column's entries. */
export function transpose({ width, starts, columns, values }: SparseRows): SparseRows {
  const rows = starts.length - 1;
  const result = {
    width: rows,
    starts: new Int32Array(width + 1),
    columns: new Int32Array(columns.length),
    values: new Float32Array(columns.length),
  };
  for (let at = 0; at < columns.length; at++) result.starts[columns[at] + 1]++;
  for (let j = 0; j < width; j++) result.starts[j + 1] += result.starts[j];
  const next = result.starts.slice();
  for (let row = 0; row < rows; row++) {
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      const to = next[columns[at]]++;
      result.columns[to] = row;
      result.values[to] = values[at];
    }
  }
  return result;
}
