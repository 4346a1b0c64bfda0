import { distanceName, type Measure, resolveMeasure } from "../distances.ts";
import { divergences } from "../divergences.ts";
import { leastSquares, type Match, mix } from "./least_squares.ts";
import { minimizeOnSimplex } from "./derivative_free.ts";
import { asColumns } from "./matrix.ts";
import { mixtureSolver } from "./simplex_newton.ts";
import { mixturesOfTwo } from "./two_components.ts";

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
  if (components.length === 2) {
    const { nearest, distanceAt } = mixturesOfTwo(components[0], components[1], measure);
    return (target) => {
      const alpha = nearest(target);
      return { prevalence: [1 - alpha, alpha], distance: distanceAt(alpha, target) };
    };
  }
  if (name) return mixtureSolver(asColumns(components), components.length, divergences[name]);
  const { value: distance } = resolveMeasure(measure);
  return (target) => {
    const objective = (shares: number[]) => distance(mix(components, shares), target);
    const { point, value } = minimizeOnSimplex(objective, components.length);
    return { prevalence: point, distance: value };
  };
}
