import { dot } from "../../core/statistics.ts";

/** A smooth function's value at `point`. It writes its gradient there into `gradient`. */
export type SmoothObjective = (point: Float64Array, gradient: Float64Array) => number;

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
  { tolerance = 1e-12, maxSteps = 500 }: { tolerance?: number; maxSteps?: number } = {},
): { point: Float64Array; value: number } {
  let point = Float64Array.from(start);
  let gradient = new Float64Array(point.length);
  let value = objective(point, gradient);
  const firstScale = 1 / (Math.hypot(...gradient) || 1);
  const inverse = Array.from(point, (_, i) => point.map((_, j) => i === j ? firstScale : 0));
  for (let count = 0; count < maxSteps; count++) {
    const direction = point.map((_, i) => -dot(inverse[i], gradient));
    const slope = dot(direction, gradient);
    if (!(-slope > tolerance * Math.abs(value))) break;
    const nextGradient = new Float64Array(point.length);
    let [next, nextValue] = [point, Infinity];
    for (let stride = 1; stride > 1e-10; stride /= 3) {
      next = point.map((x, i) => x + stride * direction[i]);
      nextValue = objective(next, nextGradient);
      if (nextValue <= value + 1e-4 * stride * slope) break;
    }
    if (!(nextValue < value)) break;
    const change = nextGradient.map((slope, i) => slope - gradient[i]);
    learnCurvature(inverse, next.map((x, i) => x - point[i]), change);
    [point, gradient, value] = [next, nextGradient, nextValue];
  }
  return { point, value };
}
