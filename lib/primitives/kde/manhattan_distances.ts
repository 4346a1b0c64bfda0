import { column, concatenate, type Sample, tally } from "../../core/sample.ts";
import { ranksAmong } from "../ranks.ts";
import type { MeanKernels } from "./mean_embeddings.ts";

/**
 * Writes into `gaps` f(y) = Σ weight·|x − y| over a sample of width 1, at each of the ascending `knots`.
 * Its slope is the weight below y less the weight above, so one sweep gives them all.
 */
function sumGapsAt(
  knots: Float64Array,
  { values, rows, weights, total }: Sample,
  masses: Float64Array,
  gaps: Float64Array,
): void {
  masses.fill(0);
  gaps.fill(0);
  const ranks = ranksAmong(knots, values);
  let gap = 0;
  for (let row = 0; row < rows; row++) {
    gap += weights[row] * Math.abs(values[row] - knots[0]);
    const rank = ranks[row];
    if (rank === knots.length) continue;
    masses[rank] += weights[row];
    gaps[rank] += weights[row] * (knots[rank] - values[row]);
  }
  let slope = 2 * masses[0] - total;
  gaps[0] = gap;
  for (let i = 1; i < knots.length; i++) {
    gaps[i] = gap += slope * (knots[i] - knots[i - 1]) + 2 * gaps[i];
    slope += 2 * masses[i];
  }
}

/**
 * Prepares to give a sample's mean Manhattan distance from each group's rows, over their first
 * `columns`. It is a sum over columns, so sorting each takes the place of all pairs. It is exact.
 */
export function manhattanMeans(groups: readonly Sample[], columns: number): MeanKernels {
  const all = concatenate(groups);
  const { weights } = all;
  const sorted = Array.from({ length: columns }, (_, j) => {
    const own = column(all, j);
    const knots = tally(own).values;
    return { knots, ranks: ranksAmong(knots, own.values) };
  });
  const [masses, gaps] = [0, 1].map(() => new Float64Array(all.rows));
  return (sample) => {
    const means = new Float64Array(groups.length);
    sorted.forEach(({ knots, ranks }, j) => {
      sumGapsAt(knots, column(sample, j), masses, gaps);
      for (let k = 0, row = 0; k < groups.length; k++) {
        let sum = 0;
        for (const end = row + groups[k].rows; row < end; row++) {
          sum += weights[row] * gaps[ranks[row]];
        }
        means[k] += sum;
      }
    });
    return means.map((sum, k) => sum / groups[k].total / sample.total);
  };
}
