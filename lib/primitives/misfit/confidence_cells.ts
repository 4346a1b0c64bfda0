import { type Sample, sampleOf, tally } from "../../core/sample.ts";
import { countBelow, sum } from "../../core/statistics.ts";
import type { Training } from "../../core/training.ts";

/** The training quantiles of doubt at which bands meet: closer together where drift shows first. */
const CUTS = [0.3, 0.6, 0.8, 0.93];

/** The bands of doubt in each group. */
export const BANDS = CUTS.length + 1;

/** Each row's likeliest class (one past the last, for a tie), and how near the runner-up comes. */
function verdicts({ values, rows, width }: Sample, prevalence: readonly number[]) {
  const groups = new Int32Array(rows);
  const doubts = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    let best = 0;
    let second = 0;
    for (let k = 0; k < width; k++) {
      const evidence = values[row * width + k] / prevalence[k];
      second = Math.max(second, Math.min(best, evidence));
      if (evidence <= best) continue;
      best = evidence;
      groups[row] = k;
    }
    // Single precision makes 0.07 and 1 − 0.93 the same score.
    doubts[row] = Math.fround(second / best);
    if (doubts[row] === 1) groups[row] = width;
  }
  return { groups, doubts };
}

function cutsOf(doubts: number[], weights: number[]): Float64Array {
  if (doubts.length === 0) return new Float64Array(0);
  const sorted = tally(sampleOf(Float64Array.from(doubts), 1, Float64Array.from(weights)));
  const target = sum(weights) * (1 - 1e-9);
  let [at, reached] = [0, sorted.weights[0]];
  return Float64Array.from(CUTS, (level) => {
    while (reached < level * target) reached += sorted.weights[++at];
    return (sorted.values[at] + sorted.values[Math.min(at + 1, sorted.rows - 1)]) / 2;
  });
}

/**
 * Divides all possible scores into cells: a group for each likeliest class, cut into bands from
 * sure to doubtful. Returns a function that gives a sample's share in each cell, group after group.
 */
export function confidenceCells(
  { byClass, prevalence }: Training,
): (sample: Sample) => Float64Array {
  const members = Array.from(
    { length: byClass.length + 1 },
    () => ({ doubts: [] as number[], weights: [] as number[] }),
  );
  for (const sample of byClass) {
    const { groups, doubts } = verdicts(sample, prevalence);
    groups.forEach((group, row) => {
      members[group].doubts.push(doubts[row]);
      members[group].weights.push(sample.weights[row] / sample.total);
    });
  }
  const cuts = members.map(({ doubts, weights }) => cutsOf(doubts, weights));
  return (sample) => {
    const { groups, doubts } = verdicts(sample, prevalence);
    const shares = new Float64Array(cuts.length * BANDS);
    groups.forEach((group, row) => {
      shares[group * BANDS + countBelow(cuts[group], doubts[row])] += sample.weights[row];
    });
    return shares.map((count) => count / sample.total);
  };
}
