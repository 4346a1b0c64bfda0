import { optional, type Rules, wholeNumber } from "../../core/options.ts";
import { createRandom, type Random, type Seed, seedRule } from "../../core/random.ts";

/** The options that both forests take. */
export interface ForestOptions {
  /** The number of trees. Default: 100. */
  trees: number;
  /** The most splits from the root to a leaf. Default: no limit. */
  maxDepth?: number;
  /** Fixes the resamples and the choice of columns. Default: 0. */
  seed: Seed;
}

/** The rules of {@linkcode ForestOptions}. */
export const forestRules: Rules<ForestOptions> = {
  trees: wholeNumber(100, 1, 100_000),
  maxDepth: optional(wholeNumber(1, 1, Infinity)),
  seed: seedRule,
};

function countDraws(rows: number, random: Random): Int32Array {
  const draws = new Int32Array(rows);
  for (let i = 0; i < rows; i++) draws[Math.floor(random() * rows)]++;
  return draws;
}

/** How many times a tree's bootstrap resample draws each row. */
export function bag(tree: number, rows: number, { seed }: ForestOptions): Int32Array {
  return countDraws(rows, createRandom(seed, "bag", tree));
}
