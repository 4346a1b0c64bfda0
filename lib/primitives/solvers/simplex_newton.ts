import { column, sampleOf } from "../../core/sample.ts";
import { dot, normalize } from "../../core/statistics.ts";
import type { Divergence } from "../divergences.ts";
import { weightedGram } from "./gram.ts";
import type { Match } from "./least_squares.ts";
import { multiply, sumRows } from "./matrix.ts";
import { minimizeQuadratic } from "./quadratic_program.ts";
import {
  createWorkspace,
  minimizeAlong,
  newtonStep,
  pointAlong,
  type Segment,
} from "./line_search.ts";

/** Finds the shares whose mixture is nearest to a target, from a guess if there is one. */
export type MixtureSolver = (target: Float64Array, guess?: readonly number[]) => Match;

const MAX_ROUNDS = 200;

/** Newton's method squares the error, so a step this small leaves none that matters. */
const LAST_STEP = 1e-6;

/** While no entry of the mixture has changed by more than this share, the Hessian still serves. */
const STALE = 0.1;

/** The largest change of an entry along a segment, as a share of that entry. */
function largestChange({ from, to }: Segment): number {
  let largest = 0;
  for (let i = 0; i < from.length; i++) {
    const change = Math.abs(to[i] - from[i]);
    if (change > largest * from[i]) largest = change / from[i];
  }
  return largest;
}

function twoComponents(components: Float64Array, divergence: Divergence): MixtureSolver {
  const both = sampleOf(components, 2);
  const [from, to] = [0, 1].map((k) => column(both, k).values);
  const segment = { from, to, workspace: createWorkspace(both.rows) };
  return (target, guess) => {
    const alpha = minimizeAlong(segment, target, divergence, guess?.[1]);
    const distance = divergence.value(pointAlong(segment, alpha), target);
    return { prevalence: [1 - alpha, alpha], distance };
  };
}

function manyComponents(
  components: Float64Array,
  width: number,
  divergence: Divergence,
): MixtureSolver {
  const rows = components.length / width;
  const workspace = createWorkspace(rows);
  const { slopes, curvatures } = workspace;
  const segment = { from: new Float64Array(rows), to: new Float64Array(rows), workspace };
  return (target, guess) => {
    // Inside the simplex, where every derivative is finite.
    let shares = normalize(Array.from({ length: width }, (_, k) => (guess?.[k] ?? 1) + 1e-6));
    multiply(components, new Float64Array(shares), segment.from);
    let hessian: Float64Array = new Float64Array(0);
    // How far the mixture has moved, relatively, since the Hessian was made.
    for (let round = 0, staleness = Infinity; round < MAX_ROUNDS; round++) {
      divergence.differentiate(segment.from, target, slopes, curvatures);
      const gradient = sumRows(components, slopes);
      if (staleness > STALE) [hessian, staleness] = [weightedGram(components, curvatures), 0];
      const linear = gradient.map((slope, k) =>
        dot(hessian.subarray(k * width, (k + 1) * width), shares) - slope
      );
      const goal = minimizeQuadratic(hessian, linear);
      const move = goal.map((share, k) => share - shares[k]);
      multiply(components, new Float64Array(goal), segment.to);
      // At a share of 0 a tiny step may only mean a huge curvature, so the gain must be tiny too.
      const gain = -dot(gradient, move);
      const arrived = move.every((change) => Math.abs(change) < LAST_STEP) && gain < LAST_STEP ** 2;
      const change = largestChange(segment);
      staleness += change;
      const stride = arrived || change < STALE || lands(target)
        ? 1
        : minimizeAlong(segment, target, divergence, 0.7, 0.2);
      shares = goal.map((share, k) => (1 - stride) * shares[k] + stride * share);
      segment.from.set(pointAlong(segment, stride));
      if (arrived || !(gain * stride > 0)) break;
    }
    return { prevalence: shares, distance: divergence.value(segment.from, target) };
  };

  /** Whether the full step stops short of the minimum on its line, or only just past it. */
  function lands(target: Float64Array): boolean {
    const { from, to } = segment;
    for (let i = 0; i < rows; i++) if (target[i] > 0 && to[i] < 0.1 * from[i]) return false;
    return newtonStep(segment, target, divergence, 1) > -0.2;
  }
}

/**
 * Prepares to minimise a divergence between a mixture and a target, exactly, by Newton steps on
 * the simplex. `components` has one row per entry of the target and `width` non-negative columns.
 */
export function mixtureSolver(
  components: Float64Array,
  width: number,
  divergence: Divergence,
): MixtureSolver {
  return width === 2
    ? twoComponents(components, divergence)
    : manyComponents(components, width, divergence);
}
