import { column, concatenate, type Sample, tally } from "../../core/sample.ts";
import type { Training } from "../../core/training.ts";

/** The rows in a tail from which its decay is judged. */
const TAIL_ROWS = 10;

/** Keeps the log-odds of 0 and 1 finite, and near those of a forest's single vote. */
const FLOOR = 1e-3;

const logOdds = (score: number) => Math.log((score + FLOOR) / (1 - score + FLOOR));

/** The log-odds of the highest score (`side` 1) or the lowest (−1), and the tail's mean excess. */
function tailOf(scores: Sample, side: 1 | -1): { end: number; scale: number } {
  const { values, weights, rows } = tally(scores);
  const rowAt = (rank: number) => side > 0 ? rows - 1 - rank : rank;
  const end = logOdds(values[rowAt(0)]);
  let [seen, excess] = [weights[rowAt(0)], 0];
  for (let rank = 1; rank < rows && seen < TAIL_ROWS; seen += weights[rowAt(rank++)]) {
    excess += seen * Math.abs(logOdds(values[rowAt(rank - 1)]) - logOdds(values[rowAt(rank)]));
  }
  return { end, scale: excess / Math.min(seen, TAIL_ROWS) };
}

/**
 * For each class, the chance that a row beyond all the training rows lies among the wrong side's:
 * 1 where the class and the rest overlap, and else what exponential tails carry to the gap's middle.
 */
export function overlapChances({ input, byClass }: Training): number[] {
  return byClass.map((rows, k) => {
    if (input !== "scores") return 1;
    const rest = concatenate(byClass.flatMap((other, j) => j === k ? [] : [column(other, k)]));
    const [below, above] = [tailOf(rest, 1), tailOf(column(rows, k), -1)];
    const gap = above.end - below.end;
    return gap > 0 ? Math.exp(-gap / 2 / Math.max(below.scale, above.scale)) : 1;
  });
}
