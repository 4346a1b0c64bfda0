// ml-matrix's Cholesky decomposition fails on the semi-definite matrices that twin classes make,
// and its copies slow a call of PACC, EMQ or DMy by 10% to 100%.

/** Overwrites the lower half of a positive semi-definite matrix with its Cholesky factor. */
export function factorCholesky(matrix: Float64Array, size: number): void {
  const lastRow = (size - 1) * size;
  for (let j = 0, own = 0; j < size; j++, own += size) {
    let rest = matrix[own + j];
    // A pivot that round-off has taken to 0 or below is raised to this.
    const floor = Math.max(rest * 1e-15, 1e-200);
    for (let k = 0; k < j; k++) rest -= matrix[own + k] * matrix[own + k];
    const pivot = matrix[own + j] = Math.sqrt(Math.max(rest, floor));
    // Three rows go at once, so that no subtraction waits for the one before it.
    for (let top = own + size; top <= lastRow; top += 3 * size) {
      const middle = Math.min(top + size, lastRow), bottom = Math.min(middle + size, lastRow);
      let a = matrix[top + j], b = matrix[middle + j], c = matrix[bottom + j];
      for (let k = 0; k < j; k++) {
        const factor = matrix[own + k];
        a -= matrix[top + k] * factor;
        b -= matrix[middle + k] * factor;
        c -= matrix[bottom + k] * factor;
      }
      matrix[top + j] = a / pivot;
      matrix[middle + j] = b / pivot;
      matrix[bottom + j] = c / pivot;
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
