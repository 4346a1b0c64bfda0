import { sum } from "../../lib/core/statistics.ts";
import { cc, correctScores, edx, emq, QuantifyError } from "../../mod.ts";
import { assertAllClose, assertEquals, assertMatch, assertThrows } from "../assert.ts";
import { classifierScores } from "../quantifiers/scores.ts";

const { scores, labels } = classifierScores([50, 20, 30], 3);
const test = classifierScores([5, 25, 10], 4).scores;

Deno.test("at EMQ's shares the corrected scores average to them, and the weights lead to them", () => {
  const result = correctScores(emq.fit(scores, labels), test);
  const { prevalence } = emq(scores, labels, test);
  assertAllClose(
    [0, 1, 2].map((k) => sum(result.scores.map((row) => row[k])) / 40),
    prevalence,
    1e-6,
  );
  assertAllClose(result.importanceWeights.map((w, k) => w * [0.5, 0.2, 0.3][k]), prevalence, 1e-12);
  assertMatch(Deno.inspect(result), /Estimate by emq/);
});

Deno.test("every row keeps its place, and one that no present class could have keeps its scores", () => {
  const known = [[1, 0, 0], [0, 0, 1]];
  const rows = [[0.6, 0.2, 0.2], [0, 0.5, 0.5]];
  const fitted = cc.fit(known, [0, 2], { classes: [0, 1, 2] });
  const result = correctScores(fitted, { scores: rows, weights: [3, 0] });
  assertEquals([result.scores, result.importanceWeights], [[[1, 0, 0], rows[1]], [2, 0, 0]]);
});

Deno.test("what is no fitted quantifier of scores is refused", () => {
  assertThrows(() => correctScores(emq as never, test), QuantifyError, "needs a fitted quantifier");
  assertThrows(() => correctScores(edx.fit(scores, labels), test), QuantifyError, "reads features");
});
