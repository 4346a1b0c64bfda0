import { createRandom, type Random, randomNormal, shuffle } from "../../lib/core/random.ts";
import { normalize, sum } from "../../lib/core/statistics.ts";
import type { Summary } from "../../lib/summaries/summary.ts";

/** Draws a row of scores of the rare class, which is the last, or of a common one. */
export type Draw = (isRare: boolean, random: Random) => number[];

/** Rows whose last score is drawn by `common` or `rare`; the other classes split the rest. */
function lastScore(
  classes: number,
  common: (u: number) => number,
  rare: (u: number) => number,
): Draw {
  return (isRare, random) => {
    const last = (isRare ? rare : common)(random());
    const rest = normalize(Array.from({ length: classes - 1 }, () => 1e-9 + random() ** 8));
    return [...rest.map((share) => share * (1 - last)), last];
  };
}

const between = (low: number, high: number) => (u: number) => low + u * (high - low);
const decades = (low: number, high: number) => (u: number) => 10 ** between(low, high)(u);

/** Ways in which a rare class stands apart: its last score is above `edge`, and no other's is. */
export function separations(classes: number): { name: string; edge: number; draw: Draw }[] {
  return [
    { name: "clear", edge: 0.5, draw: lastScore(classes, between(0, 0.1), between(0.9, 1)) },
    { name: "confident", edge: 0.5, draw: lastScore(classes, decades(-30, -3), between(0.999, 1)) },
    {
      name: "outscored",
      edge: 0.05,
      draw: lastScore(classes, decades(-6, -2), between(0.15, 0.2)),
    },
  ];
}

/** Softmax scores in which the row's class leads by `lead` standard deviations. */
function softmaxRow(label: number, classes: number, lead: number, random: Random): number[] {
  return normalize(Array.from(
    { length: classes },
    (_, k) => Math.exp(lead * randomNormal(random) + (k === label ? lead * lead : 0)),
  ));
}

/** A rare class whose scores overlap the tails of the common ones'. */
export function overlapping(classes: number, lead: number): Draw {
  return (isRare, random) =>
    softmaxRow(isRare ? classes - 1 : Math.floor((classes - 1) * random()), classes, lead, random);
}

/** Training rows for {@linkcode overlapping}, with `each` rows of every class. */
export function labelledScores(classes: number, lead: number, each: number) {
  const random = createRandom("training");
  const labels = Array.from({ length: classes * each }, (_, row) => row % classes);
  return { scores: labels.map((label) => softmaxRow(label, classes, lead, random)), labels };
}

/** The same rows with the rare ones first, last and scattered. */
export function inThreeOrders(
  draw: Draw,
  common: number,
  rare: number,
): Record<string, number[][]> {
  const random = createRandom("rare", common, rare);
  const many = Array.from({ length: common }, () => draw(false, random));
  const few = Array.from({ length: rare }, () => draw(true, random));
  return {
    first: few.concat(many),
    last: many.concat(few),
    scattered: shuffle(many.concat(few), random),
  };
}

/** The weight of the rows whose last score is above `edge`. */
export function weightAbove(
  { scores, weights }: Pick<Summary, "scores" | "weights">,
  edge: number,
) {
  return sum(weights.filter((_, row) => [scores[row]].flat().at(-1)! > edge));
}
