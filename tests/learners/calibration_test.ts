import { encodeLabels } from "../../lib/core/labels.ts";
import { dot, normalize, sum } from "../../lib/core/statistics.ts";
import { calibrate, emq, loadWine, logisticRegression, outOfFoldScores } from "../../mod.ts";
import { predict, predictScores, QuantifyError, train } from "../../mod.ts";
import { assert, assertAllClose, assertAlmostEquals, assertThrows } from "../assert.ts";
import reference from "../fixtures/sklearn_learners.json" with { type: "json" };

const { features, labels } = await loadWine();

for (const method of ["temperature", "biasCorrected"] as const) {
  Deno.test(`calibrate finds SciPy's optimum: ${method}`, () => {
    const { scores, [method]: expected } = reference.calibration;
    const calibrated = calibrate(scores, labels, { method });
    assertAlmostEquals(calibrated.temperature, expected.temperature, 1e-4);
    assertAllClose(calibrated.biases, expected.biases, 1e-3);
    const odds = scores[0].map((score, k) =>
      score ** (1 / expected.temperature) * Math.exp(expected.biases[k])
    );
    const total = odds[0] + odds[1] + odds[2];
    assertAllClose(calibrated([scores[0]])[0], odds.map((odd) => odd / total), 1e-3);
  });

  Deno.test(`train calibrates training and test scores alike: ${method}`, async () => {
    const learner = logisticRegression({ regularization: 100 });
    const model = await train(emq, learner, features, labels, { calibration: method });
    const scoresTrain = await outOfFoldScores(learner, features, labels);
    const calibrated = calibrate(scoresTrain, labels, { method });
    const test = features.slice(40, 140);
    const scoresTest = calibrated((await learner.fit(features, labels))(test));
    assertAllClose(predictScores(model, test).flat(), scoresTest.flat(), 1e-12);
    const expected = emq(calibrated(scoresTrain), labels, scoresTest).prevalence;
    assertAllClose(predict(model, test).prevalence, expected, 1e-9);
  });

  Deno.test(`calibrate copes with separable, useless and reversed scores: ${method}`, () => {
    const fit = (scores: number[]) =>
      calibrate(scores, [0, 0, 1, 1], { method })([0, 0.5, 1]).flat();
    assertAllClose(fit([0, 0.4, 0.6, 1]), [1, 0, 0.5, 0.5, 0, 1], 1e-3);
    assertAllClose(fit([0.5, 0.5, 0.5, 0.5]), [0.99, 0.01, 0.5, 0.5, 0.01, 0.99], 1e-3);
    assertAllClose(fit([1, 1, 0, 0]), [0.5, 0.5, 0.5, 0.5, 0.5, 0.5], 0.01);
  });
}

Deno.test("one row with no vote for its own class does not set the temperature", () => {
  // Of the ten rows that score k / 10, k are positive: the scores are calibrated as they stand.
  const scores = Array.from({ length: 110 }, (_, row) => Math.floor(row / 10) / 10);
  const classes = scores.map((score, row) => Number(row % 10 < score * 10));
  const { temperature } = calibrate([...scores, 0], [...classes, 1]);
  assert(temperature > 1 && temperature < 1.2, `The temperature is ${temperature}`);
});

Deno.test("calibrate follows positive, and refuses what is no score", () => {
  const calibrated = calibrate([0.9, 0.8, 0.3, 0.1], ["a", "a", "b", "b"], { positive: "a" });
  assert(calibrated([0.9])[0][0] > 0.9);
  assertThrows(() => calibrated([1.7]), QuantifyError, "row 0 is 1.7");
});

for (const method of ["vector", "vectorNoBias"] as const) {
  Deno.test(`vector scaling is at the least log loss with slopes of 0 or more: ${method}`, () => {
    const classes = [...encodeLabels(labels).codes];
    // Every fifth label is wrong, so that no class is separable; reversed, every slope would be negative.
    const noisy = classes.map((k, row) => row % 5 ? k : (k + 1) % 3);
    const reversed = reference.calibration.scores.map((row) => row.map((score) => (1 - score) / 2));
    for (const scores of [reference.calibration.scores, reversed]) {
      const calibrated = calibrate(scores, noisy, { method });
      const { slopes, biases } = calibrated;
      const logs = scores.map((row) => row.map((score) => Math.log(Math.max(score, 1e-12))));
      const centred = logs.map((row) => row.map((log) => log - sum(row) / 3));
      const odds = centred.map((row) =>
        row.map((log, k) => Math.exp(slopes![k] * log + biases[k]))
      );
      const expected = odds.map(normalize);
      assertAllClose(calibrated(scores).flat(), expected.flat(), 1e-12);
      for (const k of [0, 1, 2]) {
        const residuals = expected.map((row, at) => row[k] - Number(noisy[at] === k));
        const bySlope = dot(residuals, centred.map((row) => row[k]));
        assert(scores === reversed ? bySlope > 0 && slopes![k] < 1e-6 : Math.abs(bySlope) < 1e-3);
        assertAlmostEquals(method === "vector" ? sum(residuals) : biases[k], 0, 1e-3);
      }
    }
  });

  Deno.test(`vector scaling stays finite on separable scores and an absent class: ${method}`, () => {
    const scores = [[1, 0, 0], [0.6, 0.1, 0.3], [0.3, 0.1, 0.6], [0, 0, 1]];
    const calibrated = calibrate(scores, [0, 0, 2, 2], { method, classes: [0, 1, 2] });
    assertAllClose(calibrated(scores).flat(), [1, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 1], 1e-3);
  });
}
