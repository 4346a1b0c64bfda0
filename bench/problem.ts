import { classifierScores } from "../tests/quantifiers/scores.ts";

/** Seeded scores: a balanced training set, and a test sample in which later classes are commoner. */
export function problem(
  classes: number,
  trainingRows: number,
  testRows: number,
): { scores: number[][]; labels: number[]; test: number[][] } {
  // More classes need a surer classifier for the same accuracy.
  const skill = 1.4 + 0.65 * Math.log2(classes) ** 0.9;
  const balanced = new Array<number>(classes).fill(Math.round(trainingRows / classes));
  const rising = balanced.map((_, k) =>
    Math.round(2 * testRows * (k + 1) / classes / (classes + 1))
  );
  return {
    ...classifierScores(balanced, "training", skill),
    test: classifierScores(rising, "test", skill).scores,
  };
}
