import seedrandom from "seedrandom";
import type { Rule } from "./options.ts";
import { normalize } from "./statistics.ts";

/** What fixes a random sequence: the same seed gives the same numbers. */
export type Seed = number | string;

/** Draws a uniform number in [0, 1). */
export type Random = () => number;

/** The rule of every `seed` option. */
export const seedRule: Rule<Seed> = {
  default: 0,
  expected: "a number or a string",
  accepts: (value) => typeof value === "string" || Number.isFinite(value),
};

/** A seeded generator. Each `stream` (a tree, a fold, a resample) is a sequence of its own. */
export function createRandom(seed: Seed, ...stream: (number | string)[]): Random {
  return seedrandom.alea([seed, ...stream].join("/"));
}

/** A standard normal draw (Box-Muller). */
export function randomNormal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** A gamma draw of unit scale (Marsaglia and Tsang 2000). */
export function randomGamma(random: Random, shape: number): number {
  if (shape < 1) return randomGamma(random, shape + 1) * (1 - random()) ** (1 / shape);
  const mode = shape - 1 / 3;
  for (;;) {
    const normal = randomNormal(random);
    const cube = (1 + normal / Math.sqrt(9 * mode)) ** 3;
    const logChance = normal * normal / 2 + mode * (1 - cube + Math.log(cube));
    if (cube > 0 && Math.log(1 - random()) < logChance) return mode * cube;
  }
}

/** Shares drawn uniformly from the simplex: a Dirichlet draw with all parameters 1. */
export function uniformShares(classes: number, random: Random): number[] {
  return normalize(Array.from({ length: classes }, () => randomGamma(random, 1)));
}

/** Shuffles in place (Fisher-Yates) and returns its argument. */
export function shuffle<List extends { length: number; [index: number]: unknown }>(
  items: List,
  random: Random,
): List {
  for (let i = items.length - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    const held = items[i];
    items[i] = items[j];
    items[j] = held;
  }
  return items;
}
