import { type Measure, resolveMeasure } from "../distances.ts";
import { minimizeOnInterval } from "./golden_section.ts";
import { minimizeAlong, pointAlong, workspaceFor } from "./line_search.ts";

/** The mixtures (1 − α)·from + α·to of two vectors, under a distance. */
export interface MixturesOfTwo {
  /** The α nearest to a target: by Newton's method from `guess`, or by a search for the user's own distance. */
  nearest(target: Float64Array, guess?: number): number;
  distanceAt(alpha: number, target: Float64Array): number;
}

/** Prepares to match mixtures of two vectors to targets. */
export function mixturesOfTwo(
  from: Float64Array,
  to: Float64Array,
  measure: Measure,
): MixturesOfTwo {
  const distance = resolveMeasure(measure);
  const segment = { from, to, workspace: workspaceFor(from.length) };
  const distanceAt = (alpha: number, target: Float64Array) =>
    distance.value(pointAlong(segment, alpha), target);
  return {
    distanceAt,
    nearest: (target, guess) =>
      "differentiate" in distance
        ? minimizeAlong(segment, target, distance, guess)
        : minimizeOnInterval((alpha) => distanceAt(alpha, target)).point,
  };
}
