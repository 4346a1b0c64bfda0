import { column, type Sample } from "../../core/sample.ts";
import { countBelow } from "../../core/statistics.ts";
import type { InputKind } from "../../core/training.ts";
import { cumulative } from "../cumulative.ts";
import { NEARLY_EXACT, pairSums } from "./pair_sums.ts";
import type { Summer } from "./profile.ts";

/** The mean distance from a number to a sample's, by running totals over its sorted values. */
function meanDistanceOnLine(sample: Sample): (x: number) => number {
  const { values, below } = cumulative(sample);
  const moments = new Float64Array(below.length);
  values.forEach((value, i) => moments[i + 1] = moments[i] + value * (below[i + 1] - below[i]));
  return (x) => {
    const passed = countBelow(values, x);
    return x * (2 * below[passed] - 1) + moments[values.length] - 2 * moments[passed];
  };
}

/** Prepares to give each query's mean distance from each group's rows. */
export function distanceSums(
  groups: readonly Sample[],
  metric: "manhattan" | "euclidean",
  input: InputKind,
): Summer {
  if (input === "features" || groups[0].width > 2) {
    const identity = {
      kind: "polynomial",
      scale: 1,
      limit: Infinity,
      coefficients: [0, 1],
    } as const;
    return pairSums(groups, { ...identity, separation: metric }, NEARLY_EXACT);
  }
  // Two-class scores lie on a line, where either metric is a multiple of one score's difference.
  const stretch = metric === "manhattan" ? 2 : Math.SQRT2;
  const distances = groups.map((group) => meanDistanceOnLine(column(group, 1)));
  return ({ values: scores, rows }) => {
    const values = new Float64Array(rows * groups.length);
    distances.forEach((distanceFrom, k) => {
      for (let row = 0; row < rows; row++) {
        values[row * groups.length + k] = stretch * distanceFrom(scores[2 * row + 1]);
      }
    });
    return { values, logScales: new Float64Array(rows) };
  };
}
