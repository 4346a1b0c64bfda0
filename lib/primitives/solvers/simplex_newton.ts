import { dot, normalize } from "../../core/statistics.ts";
import type { Divergence } from "../divergences.ts";
import type { Match } from "./least_squares.ts";
import {
  minimizeAlong,
  newtonStep,
  pointAlong,
  type Segment,
  workspaceFor,
} from "./line_search.ts";
import { type LinearMap, linearMap } from "./linear_map.ts";
import { quadraticProgram } from "./quadratic_program.ts";

/** Finds the shares whose mixture is nearest to a target, from a guess if there is one. */
export type NewtonSolver = (target: Float64Array, guess?: readonly number[]) => Match;

const MAX_ROUNDS = 200;

/** The error in a share that may be left. */
const TOLERANCE = 1e-7;

/** While no entry of the mixture has changed by more than this share, the Hessian still serves. */
const STALE = 0.1;

/**
 * The least share until the last step. Nearer to 0 the curvature can be so large that a share which
 * should grow takes steps too small to notice.
 */
const FLOOR = 1e-16;

/** The fraction-to-boundary rule: a step that would empty some entry goes at most this far. */
const NEARLY_ALL = 0.999;

/** The largest change of an entry along a segment, as a share of that entry. */
function largestChange({ from, to }: Segment): number {
  let largest = 0;
  for (let i = 0; i < from.length; i++) {
    const change = Math.abs(to[i] - from[i]);
    if (change > largest * from[i]) largest = change / from[i];
  }
  return largest;
}

function twoComponents(components: LinearMap, divergence: Divergence): NewtonSolver {
  const { rows } = components;
  const [from, to] = [[1, 0], [0, 1]].map((end) =>
    components.multiply(end, new Float64Array(rows))
  );
  const segment = { from, to, workspace: workspaceFor(rows) };
  return (target, guess) => {
    const alpha = minimizeAlong(segment, target, divergence, guess?.[1]);
    const distance = divergence.value(pointAlong(segment, alpha), target);
    return { prevalence: [1 - alpha, alpha], distance };
  };
}

/** The quadratic model of the objective: for a point and its gradient, it gives the model's minimum. */
function quadraticModel(
  hessian: Float64Array,
): (shares: number[], gradient: Float64Array, last?: number[]) => number[] {
  const minimize = quadraticProgram(hessian);
  return (shares, gradient, last) => {
    const linear = shares.map((_, k) => {
      let total = -gradient[k];
      for (let l = 0; l < shares.length; l++) total += hessian[k * shares.length + l] * shares[l];
      return total;
    });
    return minimize(linear, undefined, last);
  };
}

function manyComponents(components: LinearMap, divergence: Divergence): NewtonSolver {
  const { rows, width } = components;
  const workspace = workspaceFor(rows);
  const { slopes, curvatures } = workspace;
  const segment = { from: new Float64Array(rows), to: new Float64Array(rows), workspace };
  return (target, guess = new Array<number>(width).fill(1)) => {
    // Inside the simplex, where every derivative is finite.
    let shares = normalize(guess.map((share) => share > 1e-12 ? share : 1e-6));
    components.multiply(shares, segment.from);
    let model: ReturnType<typeof quadraticModel> | undefined;
    let exact: number[] | undefined;
    // How far the mixture has moved, relatively, since the Hessian was made.
    for (let round = 0, staleness = 0; round < MAX_ROUNDS; round++) {
      divergence.differentiate(segment.from, target, slopes, curvatures);
      const gradient = components.sumRows(slopes);
      if (!model || staleness > STALE) {
        [model, staleness] = [quadraticModel(components.gram(curvatures)), 0];
      }
      exact = model(shares, gradient, exact);
      const goal = exact.map((share) => Math.max(share, FLOOR));
      const move = goal.map((share, k) => share - shares[k]);
      components.multiply(goal, segment.to);
      const change = largestChange(segment);
      staleness += change;
      // A step leaves at most this part of the error, which is the Hessian's own relative error.
      const left = divergence.isMajorized ? 2 * STALE : 2 * Math.min(staleness, STALE);
      // At a share of 0 a tiny step may only mean a huge curvature, so the Newton decrement must be too.
      const gain = -dot(gradient, move);
      const arrived = move.every((step) => Math.abs(step) * left < TOLERANCE) &&
        gain * left ** 2 < TOLERANCE ** 2;
      if (arrived) {
        if (exact.some((share) => share < FLOOR)) components.multiply(exact, segment.to);
        return { prevalence: exact, distance: divergence.value(segment.to, target) };
      }
      if (!(gain > 0)) break;
      const stride = change < STALE ? 1 : strideTowards(target);
      shares = goal.map((share, k) => (1 - stride) * shares[k] + stride * share);
      segment.from.set(stride === 1 ? segment.to : pointAlong(segment, stride));
      if (stride === 0) break;
    }
    return { prevalence: shares, distance: divergence.value(segment.from, target) };
  };

  /** The full step if it stops short of the minimum on its line, or only just past it; else a search. */
  function strideTowards(target: Float64Array): number {
    const { from, to } = segment;
    let empties = false;
    for (let i = 0; i < rows && !empties; i++) empties = target[i] > 0 && to[i] < 0.1 * from[i];
    const longest = empties ? NEARLY_ALL : 1;
    // A majorised objective can have a cusp at the very end, which only a search finds.
    const lands = !(empties && divergence.isMajorized) &&
      newtonStep(segment, target, divergence, longest) > (empties ? 0 : -0.2);
    return lands ? longest : minimizeAlong(segment, target, divergence, 0.7, 0.2);
  }
}

/**
 * Prepares to minimise a divergence between a mixture and a target, exactly, by Newton steps on the
 * simplex (sequential quadratic programming). The components are a matrix's non-negative columns.
 */
export function newtonSolver(components: LinearMap, divergence: Divergence): NewtonSolver {
  return (components.width === 2 ? twoComponents : manyComponents)(components, divergence);
}

/** As {@linkcode newtonSolver}, for a flat matrix with one row per entry of the target. */
export function mixtureSolver(
  components: Float64Array,
  width: number,
  divergence: Divergence,
): NewtonSolver {
  return newtonSolver(linearMap(components, width), divergence);
}
