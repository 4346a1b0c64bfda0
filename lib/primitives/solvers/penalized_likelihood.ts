import type { Sample } from "../../core/sample.ts";
import { sum } from "../../core/statistics.ts";
import { crossEntropy, type Divergence } from "../divergences.ts";
import type { Match } from "./least_squares.ts";
import { mixtureSolver } from "./simplex_newton.ts";

/** The cross-entropy of the first `rows` entries, plus the others' weighted squared gaps. */
function crossEntropyAndSquares(rows: number, weights: readonly number[]): Divergence {
  const head = (vector: ArrayLike<number>) => (vector as Float64Array).subarray(0, rows);
  return {
    value: (p, q) =>
      crossEntropy.value(head(p), head(q)) +
      sum(weights.map((weight, i) => weight * (p[rows + i] - q[rows + i]) ** 2)),
    differentiate(p, q, slopes, curvatures) {
      crossEntropy.differentiate(head(p), head(q), slopes, curvatures);
      weights.forEach((weight, i) => {
        slopes[rows + i] = 2 * weight * (p[rows + i] - q[rows + i]);
        curvatures[rows + i] = 2 * weight;
      });
    },
  };
}

/**
 * The shares α that minimise the rows' mean −log Σₖ αₖ·likelihoodₖ plus Σ (contrast·α)². No contrast
 * may be all 0.
 */
export function maximizePenalizedLikelihood(
  { values, rows, width, weights, total }: Sample,
  contrasts: readonly (readonly number[])[],
): Match {
  // The solver takes no negative entry. Shares sum to 1, so a contrast's shift only moves its target.
  const shift = 2;
  const sizes = contrasts.map((contrast) => Math.max(...contrast.map(Math.abs)));
  const matrix = new Float64Array((rows + contrasts.length) * width);
  matrix.set(values);
  contrasts.forEach((contrast, i) =>
    matrix.set(contrast.map((entry) => entry / sizes[i] + shift), (rows + i) * width)
  );
  const target = new Float64Array(rows + contrasts.length).fill(shift);
  target.set(weights.map((weight) => weight / total));
  const divergence = crossEntropyAndSquares(rows, sizes.map((size) => size ** 2));
  return mixtureSolver(matrix, width, divergence)(target);
}
