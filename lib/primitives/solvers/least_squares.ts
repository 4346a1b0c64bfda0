import { dot } from "../../core/statistics.ts";
import { divergences } from "../divergences.ts";
import { weightedGram } from "./gram.ts";
import { asColumns } from "./matrix.ts";
import { isSingular, quadraticProgram } from "./quadratic_program.ts";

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

/** Whether the vectors are the same but for round-off, so that every mixture of them is too. */
export function allAlike([first, ...others]: readonly Float64Array[]): boolean {
  return others.every((other) =>
    other.every((value, i) => Math.abs(value - first[i]) <= 1e-12 * Math.abs(value))
  );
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
  // Shares sum to 1, so centring changes nothing, and it avoids cancellation in the Gram matrix.
  const centre = mix(components, components.map(() => 1 / size));
  const centred = (vector: ArrayLike<number>) =>
    centre.map((middle, i) => {
      const gap = vector[i] - middle;
      return Math.abs(gap) > 1e-14 * Math.abs(middle) ? gap : 0;
    });
  const columns = components.map(centred);
  const gram = weightedGram(asColumns(columns), new Float64Array(centre.length).fill(1));
  const minimize = quadraticProgram(gram);
  return {
    singular: isSingular(gram, size),
    solve(target) {
      const shifted = centred(target);
      const linear = columns.map((column) => dot(column, shifted));
      // A second, proximal step from the first answer removes the ridge's bias.
      const prevalence = minimize(linear, minimize(linear));
      const distance = divergences.squaredEuclidean.value(mix(components, prevalence), target);
      return { prevalence, distance };
    },
  };
}
