// Products with a matrix that is given row after row. Two rows go at once, to share their loads.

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
