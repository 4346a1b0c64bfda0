import { linearMap } from "./linear_map.ts";

/** AᵀWA, flat, for a matrix A that is given row after row and one weight per row. */
export function weightedGram(matrix: Float64Array, weights: Float64Array): Float64Array {
  return linearMap(matrix, matrix.length / weights.length).gram(weights);
}
