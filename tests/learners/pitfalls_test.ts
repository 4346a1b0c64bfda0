// Faults that users of other libraries have met, tried on every built-in learner.
import { createRandom, shuffle } from "../../lib/core/random.ts";
import { argmax, sum } from "../../lib/core/statistics.ts";
import { builtInLearners } from "../../lib/learners/registry.ts";
import { hdy, loadModel, outOfFoldScores, pacc, predict, predictScores } from "../../mod.ts";
import { QuantifyError, saveModel, train } from "../../mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch } from "../assert.ts";
import { assertRejects, assertThrows } from "../assert.ts";
import { blobs, NO_WORKERS } from "./tables.ts";

const { features, labels } = blobs(45);
const test = blobs(30, 4, 3, 1).features;

function assertProbabilities(scores: number[][]): void {
  for (const row of scores) {
    assert(row.every((score) => score >= 0 && score <= 1));
    assertAlmostEquals(sum(row), 1, 1e-12);
  }
}

for (const [name, make] of builtInLearners) {
  const learner = make("trees" in make().options ? { trees: 3 } : {});

  Deno.test(`${name}: each row of probabilities sums to 1, also with three trees`, async () => {
    assertProbabilities((await learner.fit(features, labels))(test));
  });

  Deno.test(`${name}: trains on constant and mostly zero columns`, async () => {
    const tables = [
      features.map(() => [7, 0]),
      features.map((_, row) => [0, row === 4 ? 1 : 0, 7]),
      features.map(([first]) => [0, first, 7]),
    ];
    for (const table of tables) {
      const model = await train(pacc, learner, table, labels, { folds: 3 });
      assertProbabilities([predict(model, table).prevalence, ...predictScores(model, table)]);
    }
  });

  Deno.test(
    `${name}: the model is the same with any number of workers`,
    { ignore: NO_WORKERS },
    async () => {
      const trainOn = async (workers: number) => {
        const steps: unknown[] = [];
        const options = { folds: 4, workers, onProgress: (step: unknown) => steps.push(step) };
        return [saveModel(await train(hdy, learner, features, labels, options)), steps];
      };
      assertEquals(await trainOn(3), await trainOn(1));
    },
  );

  Deno.test(`${name}: each out-of-fold score stays with its label, sorted or shuffled`, async () => {
    const sorted = Array.from({ length: 60 }, (_, row) => Math.floor(row / 20));
    for (const order of [sorted, shuffle([...sorted], createRandom(1))]) {
      const table = order.map((k, row) => [10 * k + row / 60]);
      assertEquals((await outOfFoldScores(learner, table, order)).map(argmax), order);
    }
  });

  Deno.test(`${name}: a class with fewer rows than folds trains, with a warning`, async () => {
    const model = await train(pacc, learner, features, labels.with(0, 7).with(1, 8).with(2, 8));
    assertEquals(model.warnings.length, 2);
    assertMatch(model.warnings[0], /class 7 has 1 training row, fewer than the 10 folds/);
    assertEquals(predict(model, test).warnings.slice(0, 2), [...model.warnings]);
    assertProbabilities(predictScores(model, test));

    const tiny = await train(pacc, learner, [[0], [1]], ["a", "b"]);
    assertProbabilities([predict(tiny, [[1]]).prevalence]);
  });

  Deno.test(`${name}: save, load and predict give the same answer, to the bit`, async () => {
    const model = await train(hdy, learner, features, labels, { calibration: "biasCorrected" });
    const loaded = loadModel(saveModel(model));
    assertEquals(predictScores(loaded, test), predictScores(model, test));
    assertEquals(predict(loaded, test), predict(model, test));
    assertEquals(loaded.classifier?.learner?.toJSON(), learner.toJSON());
  });

  Deno.test(`${name}: a row of another length is an error with the row and both lengths`, async () => {
    const ragged = "row 1 has 1 value, but row 0 has 2";
    await assertRejects(() => train(hdy, learner, [[1, 2], [3]], [0, 1]), QuantifyError, ragged);
    const model = await train(hdy, learner, features, labels, { folds: 2 });
    const narrow = "row 0 has 2 values, but the training rows have 4";
    for (const use of [predict, predictScores]) {
      assertThrows(() => use(model, [[1, 2]]), QuantifyError, narrow);
      assertThrows(
        () => use(model, [test[0], [1]]),
        QuantifyError,
        "row 1 has 1 value, but row 0 has 4",
      );
    }
  });
}
