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

/** Updates an inverse Hessian with a step and the change of gradient over it. */
function learnCurvature(inverse: Float64Array[], step: Float64Array, change: Float64Array): void {
  const curvature = dot(step, change);
  if (!(curvature > 0)) return;
  const image = inverse.map((row) => dot(row, change));
  const scale = (1 + dot(change, image) / curvature) / curvature;
  inverse.forEach((row, i) => {
    for (let j = 0; j < row.length; j++) {
      row[j] += scale * step[i] * step[j] - (image[i] * step[j] + step[i] * image[j]) / curvature;
    }
  });
}

/** A local minimum of a smooth function of a few variables, by BFGS with backtracking. */
export function bfgs(
  objective: SmoothObjective,
  start: ArrayLike<number>,
): { point: Float64Array; value: number } {
  let point: Float64Array = Float64Array.from(start);
  let gradient: Float64Array = new Float64Array(point.length);
  let value = objective(point, gradient);
  const firstScale = 1 / (Math.hypot(...gradient) || 1);
  const inverse = Array.from(point, (_, i) => point.map((_, j) => i === j ? firstScale : 0));
  for (let count = 0; count < MAX_STEPS; count++) {
    const direction = point.map((_, i) => -dot(inverse[i], gradient));
    const slope = dot(direction, gradient);
    if (!(-slope > TOLERANCE * Math.abs(value))) break;
    const next = backtrack(objective, { point, value }, direction, slope, 1e-10);
    if (!next) break;
    const change = next.gradient.map((slope, i) => slope - gradient[i]);
    learnCurvature(inverse, next.point.map((x, i) => x - point[i]), change);
    ({ point, gradient, value } = next);
  }
  return { point, value };
}
