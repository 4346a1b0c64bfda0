import { column, type Sample } from "../../core/sample.ts";
import { median } from "../../core/statistics.ts";
import type { InputKind } from "../../core/training.ts";
import { type Cumulative, cumulative } from "../cumulative.ts";
import { type MeanKernels, meansOf } from "./mean_embeddings.ts";
import { pairSums } from "./pair_sums.ts";

/** An energy distance is a difference of such means, so they need a digit more than a density. */
const TOLERANCE = 1e-5;

/** The mean of |x − y|: each gap between sorted values counts by the chance that it parts x from y. */
function meanGap(first: Cumulative, second: Cumulative): number {
  let total = 0;
  let last = Math.min(first.values[0], second.values[0]);
  for (let i = 0, j = 0; i < first.values.length || j < second.values.length;) {
    const parted = first.below[i] + second.below[j] - 2 * first.below[i] * second.below[j];
    const ownTurn = j === second.values.length ||
      i < first.values.length && first.values[i] < second.values[j];
    const next = ownTurn ? first.values[i++] : second.values[j++];
    total += (next - last) * parted;
    last = next;
  }
  return total;
}

/** A Manhattan distance is a sum over columns, so sorting each takes the place of all pairs. */
function byColumns(groups: readonly Sample[], columns: number): MeanKernels {
  const sortColumns = (sample: Sample) =>
    Array.from({ length: columns }, (_, j) => cumulative(column(sample, j)));
  const sorted = groups.map(sortColumns);
  return (sample) => {
    const own = sorted[groups.indexOf(sample)] ?? sortColumns(sample);
    return Float64Array.from(
      sorted,
      (group) => group.reduce((total, values, j) => total + meanGap(values, own[j]), 0),
    );
  };
}

/** The median distance between some rows of two groups. */
function typicalDistance(first: Sample, second: Sample): number {
  const { width } = first;
  return median(
    Array.from({ length: Math.min(first.rows, second.rows, 101) }, (_, row) =>
      Math.hypot(
        ...first.values.slice(row * width, (row + 1) * width).map((value, j) =>
          value - second.values[row * width + j]
        ),
      )),
  );
}

/** Prepares to give a sample's mean distance from each group's rows, in a unit of its own. */
export function meanDistances(
  groups: readonly Sample[],
  metric: "manhattan" | "euclidean",
  input: InputKind,
): MeanKernels {
  const { width } = groups[0];
  // Two-class scores lie on a line, where either metric is a multiple of one score's difference.
  if (width === 1 || input === "scores" && width === 2) return byColumns(groups, 1);
  if (metric === "manhattan") return byColumns(groups, width);
  const scale = 1 / Math.max(typicalDistance(groups[0], groups[1]), 1e-100);
  const identity = {
    kind: "polynomial",
    separation: metric,
    scale,
    limit: Infinity,
    coefficients: [0, 1],
  } as const;
  return meansOf(pairSums(groups, identity, TOLERANCE));
}
