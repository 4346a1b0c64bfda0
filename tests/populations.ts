// Seeded populations whose right answers are known.
import type { Estimate } from "../lib/core/estimate.ts";
import { createRandom, randomNormal } from "../lib/core/random.ts";
import { normalize, sum } from "../lib/core/statistics.ts";

/** Two-class scores whose log-odds are normal, around each class's centre. */
export function binormal(
  counts: [number, number],
  centres: [number, number],
  seed: number | string,
) {
  const random = createRandom(seed, "binormal");
  const labels = counts.flatMap((count, k) => new Array<number>(count).fill(k));
  const scores = labels.map((k) => 1 / (1 + Math.exp(-centres[k] - 1.5 * randomNormal(random))));
  return { scores, labels };
}

/** The mean absolute error of shares against the class counts. */
export function errorOf(prevalence: readonly number[], counts: readonly number[]): number {
  const truth = normalize(counts);
  return sum(prevalence.map((share, k) => Math.abs(share - truth[k]))) / counts.length;
}

/** The mean of a measure over the trials 0, 1, 2 and so on. */
export function meanOver(trials: number, measure: (trial: number) => number | boolean): number {
  return sum(Array.from({ length: trials }, (_, trial) => Number(measure(trial)))) / trials;
}

/** Each row repeated to make the same sample with `weight` times the rows. */
export function weighted<Row>(scores: Row[], weight: number) {
  return { scores, weights: scores.map(() => weight) };
}

/** The rows as a file with few decimals would hold them. */
export function roundedTo(decimals: number, rows: number[][]): number[][] {
  return rows.map((row) => row.map((score) => Number(score.toFixed(decimals))));
}

/** The bounds of an estimate's second class. */
export function boundsOf({ interval }: Estimate): number[] {
  return [interval!.low[1], interval!.high[1]];
}
