// Seeded scores for the tests of quantifiers.
import { needsOf } from "../../lib/core/quantifier.ts";
import { createRandom, randomNormal } from "../../lib/core/random.ts";
import { builtInQuantifiers } from "../../lib/models/registry.ts";
import type { Quantifier } from "../../mod.ts";

/** Softmax scores of a fair classifier, with `counts[k]` rows of class k. */
export function classifierScores(counts: number[], seed: number | string = 0, skill = 2.5) {
  const random = createRandom(seed);
  const labels = counts.flatMap((count, k) => new Array<number>(count).fill(k));
  const scores = labels.map((label) => {
    const odds = counts.map((_, k) => Math.exp(randomNormal(random) + (k === label ? skill : 0)));
    const total = odds.reduce((a, b) => a + b);
    return odds.map((value) => value / total);
  });
  return { scores, labels };
}

const QUICK: Record<string, object> = {
  bootstrap: { resamples: 20 },
  ensemble: { members: 6 },
  bayesianCC: { draws: 400 },
  bayesianKdey: { draws: 300 },
  bayesianEmq: { draws: 300 },
  hdx: { bins: [4, 6, 8] },
};

/** Every built-in quantifier that needs no groups, the costly ones made small. */
export const everyQuantifier: Quantifier[] = [...builtInQuantifiers.values()].filter((quantifier) =>
  !needsOf(quantifier).groups
).map((quantifier) => quantifier.with(QUICK[quantifier.name] ?? {}));

export const onScores = everyQuantifier.filter(({ input }) => input === "scores");

export function named(...names: string[]) {
  return names.map((name) => everyQuantifier.find((quantifier) => quantifier.name === name)!);
}
