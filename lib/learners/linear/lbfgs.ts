import { dot } from "../../core/statistics.ts";
import { backtrack, type SmoothObjective } from "../../primitives/solvers/bfgs.ts";
import type { Pause } from "../../core/pause.ts";

/** A convex function of many variables. */
export interface ConvexProblem {
  readonly size: number;
  readonly objective: SmoothObjective;
  /** The preconditioner: an approximate inverse Hessian at the point last evaluated, as a function that works in place. */
  inverseCurvature(): (vector: Float64Array) => void;
}

interface Step {
  readonly moved: Float64Array;
  /** The change of the gradient. */
  readonly turned: Float64Array;
  readonly curvature: number;
}

const MEMORY = 20;
const MAX_STEPS = 5000;

function addMultiple(target: Float64Array, factor: number, vector: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * vector[i];
}

/** The two-loop recursion: the preconditioner, updated by the stored steps, times the gradient. */
function ascent(
  gradient: Float64Array,
  steps: readonly Step[],
  precondition: (vector: Float64Array) => void,
): Float64Array {
  const direction = gradient.slice();
  const factors = steps.toReversed().map(({ moved, turned, curvature }) => {
    const factor = dot(moved, direction) / curvature;
    addMultiple(direction, -factor, turned);
    return factor;
  });
  precondition(direction);
  const latest = steps.at(-1);
  if (latest) {
    const image = latest.turned.slice();
    precondition(image);
    const scale = latest.curvature / dot(image, latest.turned);
    for (let i = 0; i < direction.length; i++) direction[i] *= scale;
  }
  for (const { moved, turned, curvature } of steps) {
    addMultiple(direction, factors.pop()! - dot(turned, direction) / curvature, moved);
  }
  return direction;
}

/**
 * The minimum of a convex sum of losses, from the origin, by preconditioned L-BFGS. It stops where
 * the next step would gain less than 1e-9, or less than the sum's round-off.
 */
export async function lbfgs(
  { size, objective, inverseCurvature }: ConvexProblem,
  pause: Pause,
): Promise<Float64Array> {
  let [point, gradient]: Float64Array[] = [new Float64Array(size), new Float64Array(size)];
  let value = objective(point, gradient);
  let precondition = inverseCurvature();
  let steps: Step[] = [];
  for (let count = 1, refresh = 2; count <= MAX_STEPS; count++) {
    await pause();
    const direction = ascent(gradient, steps, precondition);
    const slope = dot(direction, gradient);
    if (!(slope > 1e-9 + 1e-13 * value)) break;
    const next = backtrack(objective, { point, value }, direction.map((x) => -x), -slope, 1e-12);
    if (!next) break;
    const moved = next.point.map((x, i) => x - point[i]);
    const turned = next.gradient.map((entry, i) => entry - gradient[i]);
    const curvature = dot(moved, turned);
    if (curvature > 0) steps = [...steps.slice(1 - MEMORY), { moved, turned, curvature }];
    ({ point, gradient, value } = next);
    // The curvature changes fast at first and hardly at all near the end.
    if (count === refresh) [precondition, steps, refresh] = [inverseCurvature(), [], 2 * refresh];
  }
  return point;
}
