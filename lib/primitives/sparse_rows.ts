/** An entry below this share of its row's largest is too small to change a mixture. */
const NEGLIGIBLE = 1e-14;

/** An entry below this share of its row's largest barely couples its column to another. */
const MINOR = 1e-3;

/** A matrix of non-negative entries, most of them near 0, as class densities are. */
export interface SparseRows {
  readonly width: number;
  readonly values: Float64Array;
  readonly columns: Uint16Array;
  /** Row i runs from `starts[i]` to `starts[i + 1]`, and its minor entries from `minors[i]`. */
  readonly starts: Int32Array;
  readonly minors: Int32Array;
}

/** Compresses a matrix that is given row after row. */
export function sparseRows(dense: Float64Array, width: number): SparseRows {
  const rows = dense.length / width;
  const values = new Float64Array(dense.length);
  const columns = new Uint16Array(dense.length);
  const starts = new Int32Array(rows + 1);
  const minors = new Int32Array(rows);
  for (let row = 0, count = 0; row < rows; row++) {
    let largest = 0;
    for (let k = 0; k < width; k++) {
      if (dense[row * width + k] > largest) largest = dense[row * width + k];
    }
    let firstMinor = count;
    for (let k = 0; k < width; k++) {
      const value = dense[row * width + k];
      if (value <= NEGLIGIBLE * largest) continue;
      const at = value < MINOR * largest ? count : firstMinor++;
      values[count] = values[at];
      columns[count++] = columns[at];
      values[at] = value;
      columns[at] = k;
    }
    minors[row] = firstMinor;
    starts[row + 1] = count;
  }
  return { width, values, columns, starts, minors };
}

/** Writes the product of the matrix and `shares` into `mixture`. */
export function multiply(
  { values, columns, starts }: SparseRows,
  shares: ArrayLike<number>,
  mixture: Float64Array,
): void {
  for (let row = 0, at = 0; row < mixture.length; row++) {
    let total = 0;
    for (const end = starts[row + 1]; at < end; at++) total += values[at] * shares[columns[at]];
    mixture[row] = total;
  }
}

/** The sum of the rows, each times its weight. */
export function weightedColumnSums(
  { width, values, columns, starts }: SparseRows,
  weights: Float64Array,
): Float64Array {
  const sums = new Float64Array(width);
  for (let row = 0, at = 0; row < weights.length; row++) {
    const weight = weights[row];
    for (const end = starts[row + 1]; at < end; at++) sums[columns[at]] += weight * values[at];
  }
  return sums;
}

/** Nearly AᵀWA: minor entries count on the diagonal only, which keeps it positive semi-definite. */
export function weightedGram(
  { width, values, columns, starts, minors }: SparseRows,
  weights: Float64Array,
): Float64Array {
  const gram = new Float64Array(width * width);
  for (let row = 0; row < weights.length; row++) {
    const start = starts[row];
    for (let at = start, end = starts[row + 1]; at < end; at++) {
      const weighted = weights[row] * values[at];
      const offset = columns[at] * width;
      for (let other = at < minors[row] ? start : at; other <= at; other++) {
        gram[offset + columns[other]] += weighted * values[other];
      }
    }
  }
  for (let k = 0; k < width; k++) {
    for (let l = 0; l < k; l++) gram[l * width + k] = gram[k * width + l];
  }
  return gram;
}
