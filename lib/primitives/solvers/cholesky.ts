// ml-matrix's Cholesky decomposition fails on the semi-definite matrices that twin classes make,
// and its copies slow a call of PACC or EMQ by more than a tenth (docs/measurements/speed.md).

/** Overwrites the lower half of a positive semi-definite matrix with its Cholesky factor. */
export function factorCholesky(matrix: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) {
    const row = i * size;
    // A pivot that round-off has taken to 0 or below is raised to this.
    const floor = Math.max(matrix[row + i] * 1e-15, 1e-200);
    for (let j = 0; j <= i; j++) {
      let rest = matrix[row + j];
      for (let k = 0, other = j * size; k < j; k++) rest -= matrix[row + k] * matrix[other + k];
      matrix[row + j] = j < i ? rest / matrix[j * size + j] : Math.sqrt(Math.max(rest, floor));
    }
  }
}

/** Overwrites b with the solution of A·x = b, given the Cholesky factor of A. */
export function solveCholesky(factor: Float64Array, vector: number[] | Float64Array): void {
  const size = vector.length;
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < i; k++) vector[i] -= factor[i * size + k] * vector[k];
    vector[i] /= factor[i * size + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    vector[i] /= factor[i * size + i];
    for (let k = 0; k < i; k++) vector[k] -= factor[i * size + k] * vector[i];
  }
}
