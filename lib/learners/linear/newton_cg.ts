import type { Pause } from "../../core/pause.ts";
import { dot } from "../../core/statistics.ts";
import { backtrack, type SmoothObjective } from "../../primitives/solvers/bfgs.ts";

/** A convex function whose Hessian, at the point last evaluated, is known by its products. */
export interface HessianFreeProblem {
  readonly size: number;
  readonly objective: SmoothObjective;
  multiplyHessian(vector: Float64Array, product: Float64Array): void;
  /** Writes the reciprocals of a diagonal preconditioner. */
  precondition(reciprocals: Float64Array): void;
}

const MAX_NEWTON_STEPS = 100;
const MAX_CG_STEPS = 250;

/** Conjugate gradients stop once the residual's squared norm has fallen to this share. */
const FORCING = 0.01;

/** A Newton step that promises less than this share of the loss is the last. */
const LAST_GAIN = 1e-6;

/**
 * The minimum of a convex sum of losses, from the origin, by truncated Newton steps. It holds a few
 * vectors where L-BFGS holds dozens, which counts with a weight for each word and class.
 */
export async function newtonCg(
  { size, objective, multiplyHessian, precondition }: HessianFreeProblem,
  pause: Pause,
): Promise<Float64Array> {
  const vectors: Float64Array[] = Array.from({ length: 6 }, () => new Float64Array(size));
  const [step, direction, product, reciprocals] = vectors;
  let [point, gradient] = vectors.slice(4);

  /** Solves Hessian · step = −gradient roughly. It uses the gradient up, as the residual. */
  async function solve(residual: Float64Array): Promise<number> {
    precondition(reciprocals);
    step.fill(0);
    for (let i = 0; i < size; i++) direction[i] = reciprocals[i] * residual[i];
    const first = dot(residual, direction);
    let [norm, slope] = [first, 0];
    for (let count = 0; count < MAX_CG_STEPS && norm > FORCING * first; count++) {
      await pause();
      multiplyHessian(direction, product);
      const stride = norm / dot(direction, product);
      if (!(stride > 0 && stride < Infinity)) break;
      slope -= stride * norm;
      norm = advance(stride, norm, residual);
    }
    return slope;
  }

  /** One update of conjugate gradients. Returns the residual's new squared norm. */
  function advance(stride: number, norm: number, residual: Float64Array): number {
    let next = 0;
    for (let i = 0; i < size; i++) {
      step[i] -= stride * direction[i];
      residual[i] -= stride * product[i];
      next += reciprocals[i] * residual[i] * residual[i];
    }
    const kept = next / norm;
    for (let i = 0; i < size; i++) {
      direction[i] = reciprocals[i] * residual[i] + kept * direction[i];
    }
    return next;
  }

  let value = objective(point, gradient);
  for (let count = 0; count < MAX_NEWTON_STEPS; count++) {
    const slope = await solve(gradient);
    const next = slope < 0 && backtrack(objective, { point, value }, step, slope, 1e-12);
    if (!next) break;
    ({ point, gradient, value } = next);
    if (-slope < LAST_GAIN * value) break;
  }
  return point;
}
