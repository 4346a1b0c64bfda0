// Products with a flat matrix A that is given row after row: the plain twins of assembly/matrix.ts.
// On ml-matrix, which holds an array for each row, EMQ takes thirty times as long.
// Two rows go at once, to share their loads.

/** Writes the product of the matrix and `vector` into `product`, and returns that. */
export function multiply(
  matrix: Float64Array,
  vector: Float64Array,
  product: Float64Array,
): Float64Array {
  const width = vector.length;
  for (let row = 0; row < product.length; row += 2) {
    const next = Math.min(row + 1, product.length - 1);
    const start = row * width;
    const nextStart = next * width;
    let first = 0;
    let second = 0;
    for (let k = 0; k < width; k++) {
      first += matrix[start + k] * vector[k];
      second += matrix[nextStart + k] * vector[k];
    }
    product[row] = first;
    product[next] = second;
  }
  return product;
}

/** The sum of the rows, each times its weight. */
export function sumRows(matrix: Float64Array, weights: Float64Array): Float64Array {
  const width = matrix.length / weights.length;
  const sums = new Float64Array(width);
  for (let row = 0; row < weights.length; row += 2) {
    const paired = row + 1 < weights.length;
    const start = row * sums.length;
    const nextStart = paired ? start + sums.length : start;
    const first = weights[row];
    const second = paired ? weights[row + 1] : 0;
    for (let k = 0; k < sums.length; k++) {
      sums[k] += first * matrix[start + k] + second * matrix[nextStart + k];
    }
  }
  return sums;
}

/** Copies the lower half of a flat, square matrix into its upper half, and returns the matrix. */
export function mirrorLowerHalf(matrix: Float64Array, size: number): Float64Array {
  for (let k = 0; k < size; k++) {
    for (let l = 0; l < k; l++) matrix[l * size + k] = matrix[k * size + l];
  }
  return matrix;
}

/** AᵀWA, flat, for one weight per row. */
export function sumOuterProducts(matrix: Float64Array, weights: Float64Array): Float64Array {
  const width = matrix.length / weights.length;
  const gram = new Float64Array(width * width);
  for (let row = 0, start = 0; row < weights.length; row++, start += width) {
    for (let k = 0; k < width; k++) {
      const factor = weights[row] * matrix[start + k];
      if (factor === 0) continue;
      for (let l = 0; l <= k; l++) gram[k * width + l] += factor * matrix[start + l];
    }
  }
  return mirrorLowerHalf(gram, width);
}

/** The vectors as the columns of a flat matrix. */
export function asColumns(vectors: readonly Float64Array[]): Float64Array {
  const matrix = new Float64Array(vectors.length * vectors[0].length);
  vectors.forEach((vector, k) => {
    for (let i = 0; i < vector.length; i++) matrix[i * vectors.length + k] = vector[i];
  });
  return matrix;
}
