// One sparse row against a matrix that has `count` entries, one a class, for each of its columns.
// Four classes go at once, to share the loads of the row.
import type { SparseRows } from "../feature_rows.ts";

/** Adds the row times the matrix to `sums`, whose length is the number of classes. */
export function addRowProduct(
  { starts, columns, values }: SparseRows,
  row: number,
  matrix: Float64Array,
  sums: Float64Array,
): void {
  const count = sums.length, start = starts[row], end = starts[row + 1];
  let k = 0;
  for (; k + 4 <= count; k += 4) {
    let p = 0, q = 0, r = 0, s = 0;
    for (let at = start; at < end; at++) {
      const value = values[at], from = columns[at] * count + k;
      p += value * matrix[from];
      q += value * matrix[from + 1];
      r += value * matrix[from + 2];
      s += value * matrix[from + 3];
    }
    sums[k] += p, sums[k + 1] += q, sums[k + 2] += r, sums[k + 3] += s;
  }
  for (; k < count; k++) {
    let total = 0;
    for (let at = start; at < end; at++) total += values[at] * matrix[columns[at] * count + k];
    sums[k] += total;
  }
}

/** Adds the outer product of the row and `factors`, one a class, to the matrix. */
export function addOuterProduct(
  { starts, columns, values }: SparseRows,
  row: number,
  matrix: Float64Array,
  factors: Float64Array,
): void {
  const count = factors.length, start = starts[row], end = starts[row + 1];
  let k = 0;
  for (; k + 4 <= count; k += 4) {
    const p = factors[k], q = factors[k + 1], r = factors[k + 2], s = factors[k + 3];
    for (let at = start; at < end; at++) {
      const value = values[at], to = columns[at] * count + k;
      matrix[to] += value * p;
      matrix[to + 1] += value * q;
      matrix[to + 2] += value * r;
      matrix[to + 3] += value * s;
    }
  }
  for (; k < count; k++) {
    const factor = factors[k];
    for (let at = start; at < end; at++) matrix[columns[at] * count + k] += values[at] * factor;
  }
}
