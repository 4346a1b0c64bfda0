import { clamp, dot, sum } from "../../core/statistics.ts";
import { quadraticProgram } from "./quadratic_program.ts";

/**
 * Prepares for non-negative least squares by its normal equations: the x ≥ 0 that minimises
 * ½·xᵀQx − cᵀx. `gram` is Q: flat, with no negative entry and none of 0 on its diagonal.
 */
export function nonNegativeLeastSquares(gram: Float64Array): (linear: number[]) => number[] {
  const size = Math.sqrt(gram.length);
  // A slack variable that costs nothing makes this a problem on a simplex too large to bind.
  const padded = new Float64Array((size + 1) ** 2);
  for (let k = 0; k < size; k++) {
    padded.set(gram.subarray(k * size, (k + 1) * size), k * (size + 1));
  }
  const minimize = quadraticProgram(padded);
  return (linear) => {
    // At the minimum xₖ ≤ cₖ/Qₖₖ, since the other terms of (Qx)ₖ are not negative.
    const bound = 2 * sum(linear.map((entry, k) => Math.max(entry, 0) / gram[k * size + k]));
    if (bound === 0) return linear.map(() => 0);
    const scaled = [...linear.map((entry) => entry / bound), 0];
    // Solving again from the first answer takes out the ridge's pull.
    return minimize(scaled, minimize(scaled)).slice(0, size).map((share) => share * bound);
  };
}

const MOST_SWEEPS = 1000;

/** As {@linkcode nonNegativeLeastSquares}, solved once, with no entry above 1. */
export function leastSquaresInUnitBox(gram: Float64Array, linear: number[]): number[] {
  const size = linear.length;
  const point = nonNegativeLeastSquares(gram)(linear);
  // The upper bound seldom binds. Where it does, coordinate descent finishes from close by.
  let moved = Math.max(...point) - 1;
  for (let sweep = 0; moved > 1e-10 && sweep < MOST_SWEEPS; sweep++) {
    moved = 0;
    for (let k = 0; k < size; k++) {
      const row = gram.subarray(k * size, (k + 1) * size);
      const next = clamp(point[k] + (linear[k] - dot(row, point)) / row[k], 0, 1);
      moved = Math.max(moved, Math.abs(next - point[k]));
      point[k] = next;
    }
  }
  return point;
}
