// Without a group that is rich in a class, a fold's classifier scores that class lower than the
// final one will, and the quantifier would learn that bias. These are two ways to undo it.
import type { EncodedLabels } from "../core/labels.ts";
import { normalize } from "../core/statistics.ts";
import { classCounts } from "./examples.ts";

/**
 * Moves, in place, the scores of a classifier that learnt from `part` of the rows to the class shares
 * of `all`, by Bayes' rule. That needs scores that follow the training shares.
 */
export function restoreClassShares(
  scores: Float64Array,
  part: EncodedLabels,
  all: EncodedLabels,
): void {
  const wanted = classCounts(all);
  const factors = classCounts(part).map((count, k) => count && wanted[k] / count);
  for (let start = 0; start < scores.length; start += factors.length) {
    scores.set(normalize(factors.map((factor, k) => factor * scores[start + k])), start);
  }
}

/**
 * Repeats some of the `kept` rows, evenly, until each class has as many as among all rows. That
 * assumes nothing of the learner, but fully grown trees take little notice of it.
 */
export function refillClasses(all: EncodedLabels, kept: readonly number[]): number[] {
  const wanted = classCounts(all);
  const byClass = wanted.map((): number[] => []);
  for (const row of kept) byClass[all.codes[row]].push(row);
  return byClass.flatMap((rows, k) =>
    Array.from(
      { length: rows.length && wanted[k] },
      (_, i) => rows[Math.floor(i * rows.length / wanted[k])],
    )
  ).sort((first, second) => first - second);
}
