import { createRandom, randomNormal } from "../../lib/core/random.ts";
import { normalize } from "../../lib/core/statistics.ts";

/**
 * Seeded scores of a middling classifier, sorted by class. With `skewed` the first classes are the
 * commonest; otherwise all are alike.
 */
export function drawScores(rows: number, classes: number, seed: string, skewed = false) {
  const random = createRandom(seed);
  const labels = Array.from(
    { length: rows },
    (_, row) => Math.floor(classes * (row / rows) ** (skewed ? 2 : 1)),
  );
  const scores = labels.map((label) => {
    const odds: number[] = [];
    for (let k = 0; k < classes; k++) {
      odds.push(Math.exp(2 * randomNormal(random) + (k === label ? 4 : 0)));
    }
    return normalize(odds);
  });
  return { scores, labels };
}
