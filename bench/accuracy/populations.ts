import { type Random, randomGamma, randomNormal } from "../../lib/core/random.ts";
import { countBelow, normalize, sum } from "../../lib/core/statistics.ts";
import type { Task } from "./tasks.ts";

/** Each class's distinct score rows, with the chance of each. */
export type Population = readonly { rows: number[][]; chances: number[] }[];

/** A grid of standard normal values, fine and wide enough for a sample of millions. */
const GRID = Array.from({ length: 1201 }, (_, i) => (i - 600) / 100);

/** Two classes that lie `separation` standard deviations apart, and are scored by their log-odds. */
function binormal(
  separation: number,
  trainingShare: number,
  scoreOf: (logOdds: number) => number,
): Population {
  const chances = normalize(GRID.map((z) => Math.exp(-z * z / 2)));
  const prior = Math.log(trainingShare / (1 - trainingShare));
  return [-0.5, 0.5].map((side) => ({
    chances,
    rows: GRID.map((z) => scoreOf(prior + separation * (z + side * separation)))
      .map((score) => [1 - score, score]),
  }));
}

const logistic = (logOdds: number) => 1 / (1 + Math.exp(-logOdds));

/** Two-class classifiers that were trained with the given share of positives. */
export function simulatedPopulations(trainingShare: number): Population[] {
  return [
    // Weak and calibrated (AUC 0.92); overconfident (0.98); a forest's votes (0.998); all but perfect.
    binormal(2, trainingShare, logistic),
    binormal(3, trainingShare, (logOdds) => logistic(2 * logOdds)),
    binormal(4, trainingShare, (logOdds) => Math.round(100 * logistic(logOdds / 2)) / 100),
    binormal(6, trainingShare, logistic),
  ];
}

/** A softmax classifier that is right about four times in five, on 5,000 rows a class. */
export function softmaxPopulation(classCount: number, random: Random): Population {
  const margin = 1.3 + Math.log(classCount) / 2;
  const classes = [...Array(classCount).keys()];
  const rowOf = (label: number) =>
    normalize(
      classes.map((k) => Math.exp(margin * (randomNormal(random) + margin * +(k === label)))),
    );
  return classes.map((label) => equallyLikely(Array.from({ length: 5000 }, () => rowOf(label))));
}

function equallyLikely(rows: number[][]): Population[number] {
  return { rows, chances: rows.map(() => 1 / rows.length) };
}

/** A task's test scores as a population. */
export function taskPopulation({ classes, scoresTest, labelsTest }: Task): Population {
  return classes.map((_, k) => equallyLikely(scoresTest.filter((_, row) => labelsTest[row] === k)));
}

/** A binomial count, by halving at order statistics (Devroye 1986). */
function randomBinomial(trials: number, chance: number, random: Random): number {
  if (trials <= 16) return sum(Array.from({ length: trials }, () => Number(random() < chance)));
  const rank = Math.ceil(trials / 2);
  const below = randomGamma(random, rank);
  const value = below / (below + randomGamma(random, trials + 1 - rank));
  return value > chance
    ? randomBinomial(rank - 1, chance / value, random)
    : rank + randomBinomial(trials - rank, (chance - value) / (1 - value), random);
}

/** Multinomial counts: draw by draw if they are few, and else cell by cell. */
function randomCounts(size: number, chances: readonly number[], random: Random): number[] {
  const counts = chances.map(() => 0);
  let [passed, left] = [0, size];
  const above = Float64Array.from(chances.toReversed(), (chance) => passed += chance);
  if (size <= 50 * chances.length) {
    while (left-- > 0) counts[chances.length - 1 - countBelow(above, (1 - random()) * passed)]++;
    return counts;
  }
  return chances.map((chance, cell) => {
    const count = chance > 0 ? randomBinomial(left, chance / above.at(-1 - cell)!, random) : 0;
    left -= count;
    return count;
  });
}

/** A random sample, as its distinct rows with their counts and classes. */
function drawSample(
  population: Population,
  classCounts: readonly number[],
  random: Random,
): { scores: number[][]; weights: number[]; labels: number[] } {
  const sample = { scores: [] as number[][], weights: [] as number[], labels: [] as number[] };
  population.forEach(({ rows, chances }, k) =>
    randomCounts(classCounts[k], chances, random).forEach((count, row) => {
      if (count === 0) return;
      sample.scores.push(rows[row]);
      sample.weights.push(count);
      sample.labels.push(k);
    })
  );
  return sample;
}

/** A test sample of `size` rows from classes in the given shares. */
export function drawTest(
  population: Population,
  size: number,
  shares: readonly number[],
  random: Random,
): { scores: number[][]; weights: number[] } {
  const { scores, weights } = drawSample(population, randomCounts(size, shares, random), random);
  return { scores, weights };
}

/** Training rows with the given count of each class. */
export function drawTraining(
  population: Population,
  classCounts: readonly number[],
  random: Random,
): { scores: number[][]; labels: number[] } {
  const { scores, weights, labels } = drawSample(population, classCounts, random);
  const rows = weights.flatMap((count, row) => new Array<number>(count).fill(row));
  return { scores: rows.map((row) => scores[row]), labels: rows.map((row) => labels[row]) };
}
