import { Matrix } from "ml-matrix";
import { dot } from "../../core/statistics.ts";

/** A smooth function's value at `point`. It writes its gradient there into `gradient`. */
export type SmoothObjective = (point: Float64Array, gradient: Float64Array) => number;

const MAX_STEPS = 500;
const TOLERANCE = 1e-12;

/** Steps along a direction of this `slope`, ever shorter until the value falls enough (Armijo). */
export function backtrack(
  objective: SmoothObjective,
  from: { point: Float64Array; value: number },
  direction: Float64Array,
  slope: number,
  shortest: number,
): { point: Float64Array; gradient: Float64Array; value: number } | undefined {
  const next = { point: from.point, gradient: new Float64Array(direction.length), value: Infinity };
  for (let stride = 1; stride > shortest; stride /= 3) {
    next.point = from.point.map((x, i) => x + stride * direction[i]);
    next.value = objective(next.point, next.gradient);
    if (next.value <= from.value + 1e-4 * stride * slope) break;
  }
  return next.value < from.value ? next : undefined;
}

/** The BFGS update of an inverse Hessian, from a step and the change of gradient over it. */
function updateInverse(inverse: Matrix, step: Matrix, change: Matrix): void {
  const curvature = step.dot(change);
  if (!(curvature > 0)) return;
  const image = inverse.mmul(change);
  const half = Matrix.mul(step, (1 + change.dot(image) / curvature) / 2).sub(image).div(curvature);
  const outer = half.mmul(step.transpose());
  inverse.add(outer).add(outer.transpose());
}

/** A local minimum of a smooth function of a few variables, by BFGS with backtracking. */
export function bfgs(
  objective: SmoothObjective,
  start: ArrayLike<number>,
): { point: Float64Array; value: number } {
  let point: Float64Array = Float64Array.from(start);
  let gradient: Float64Array = new Float64Array(point.length);
  let value = objective(point, gradient);
  const inverse = Matrix.eye(point.length).div(Math.hypot(...gradient) || 1);
  for (let count = 0; count < MAX_STEPS; count++) {
    const direction = Float64Array.from(
      inverse.mmul(Matrix.columnVector(gradient)).neg().to1DArray(),
    );
    const slope = dot(direction, gradient);
    if (!(-slope > TOLERANCE * Math.abs(value))) break;
    const next = backtrack(objective, { point, value }, direction, slope, 1e-10);
    if (!next) break;
    const step = Matrix.columnVector(next.point.map((x, i) => x - point[i]));
    const change = Matrix.columnVector(next.gradient.map((slope, i) => slope - gradient[i]));
    updateInverse(inverse, step, change);
    ({ point, gradient, value } = next);
  }
  return { point, value };
}
