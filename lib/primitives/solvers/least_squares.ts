import { dot } from "../../core/statistics.ts";
import { divergences } from "../divergences.ts";
import { isSingular, minimizeQuadratic } from "./quadratic_program.ts";

/** The mixture of some vectors that comes nearest to a target. */
export interface Match {
  /** Each vector's share. */
  prevalence: number[];
  distance: number;
}

/** The sum of the vectors, each times its share. */
export function mix(
  components: readonly ArrayLike<number>[],
  shares: ArrayLike<number>,
): Float64Array {
  const mixture = new Float64Array(components[0].length);
  components.forEach((component, k) => {
    for (let i = 0; i < mixture.length; i++) mixture[i] += shares[k] * component[i];
  });
  return mixture;
}

/** Least squares on the simplex, prepared for many targets. */
export interface LeastSquares {
  /** Whether different shares give the same mixture, so that the answer is one of many. */
  readonly singular: boolean;
  solve(target: ArrayLike<number>): Match;
}

/** Prepares to find the mixture of `components` with the least squared distance to a target. */
export function leastSquares(components: readonly ArrayLike<number>[]): LeastSquares {
  const size = components.length;
  // Shares sum to 1, so a common shift changes nothing, and removing it keeps digits.
  const centre = mix(components, components.map(() => 1 / size));
  const centred = (vector: ArrayLike<number>) =>
    centre.map((middle, i) => {
      const gap = vector[i] - middle;
      return Math.abs(gap) > 1e-14 * Math.abs(middle) ? gap : 0;
    });
  const columns = components.map(centred);
  const gram = new Float64Array(size * size);
  for (let k = 0; k < size; k++) {
    for (let l = 0; l <= k; l++) {
      gram[k * size + l] = gram[l * size + k] = dot(columns[k], columns[l]);
    }
  }
  return {
    singular: isSingular(gram, size),
    solve(target) {
      const shifted = centred(target);
      const linear = columns.map((column) => dot(column, shifted));
      // Solving again from the first answer takes out the ridge's pull.
      const prevalence = minimizeQuadratic(gram, linear, minimizeQuadratic(gram, linear));
      const distance = divergences.squaredEuclidean.value(mix(components, prevalence), target);
      return { prevalence, distance };
    },
  };
}
