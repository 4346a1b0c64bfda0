import { distanceName, type Measure, resolveMeasure } from "../distances.ts";
import { divergences } from "../divergences.ts";
import { leastSquares, type Match, mix } from "./least_squares.ts";
import { minimizeOnSimplex } from "./derivative_free.ts";
import { mixtureSolver } from "./simplex_newton.ts";

/** Whether the vectors are the same but for round-off, so that every mixture of them is too. */
export function allAlike([first, ...others]: readonly Float64Array[]): boolean {
  return others.every((other) =>
    other.every((value, i) => Math.abs(value - first[i]) <= 1e-12 * Math.abs(value))
  );
}

/** The vectors as the columns of a flat matrix. */
export function asColumns(vectors: readonly Float64Array[]): Float64Array {
  const matrix = new Float64Array(vectors.length * vectors[0].length);
  vectors.forEach((vector, k) => {
    for (let i = 0; i < vector.length; i++) matrix[i * vectors.length + k] = vector[i];
  });
  return matrix;
}

/**
 * Prepares to find the mixture of `components` that is nearest to a target: exactly for a built-in
 * measure, and by a search for the user's own.
 */
export function matcher(
  components: readonly Float64Array[],
  measure: Measure,
): (target: Float64Array) => Match {
  const name = distanceName(measure);
  if (name === "squaredEuclidean") return leastSquares(components).solve;
  if (name) return mixtureSolver(asColumns(components), components.length, divergences[name]);
  const { value: distance } = resolveMeasure(measure);
  return (target) => {
    const objective = (shares: number[]) => distance(mix(components, shares), target);
    const { point, value } = minimizeOnSimplex(objective, components.length);
    return { prevalence: point, distance: value };
  };
}
