import { QuantifyError } from "../../lib/core/errors.ts";
import { evaluate } from "../../lib/evaluation/evaluate.ts";
import { gridSearch, type GridSearchOptions } from "../../lib/evaluation/grid_search.ts";
import { uniformProtocol } from "../../lib/evaluation/protocols/data_protocols.ts";
import { split } from "../../lib/evaluation/split.ts";
import { loadWine } from "../../lib/datasets/datasets.ts";
import type { Learner } from "../../lib/learners/learner.ts";
import { predict } from "../../lib/models/predict.ts";
import { randomForest } from "../../lib/learners/forest/random_forest.ts";
import { train } from "../../lib/models/train.ts";
import { quadapt } from "../../lib/adaptive/quadapt.ts";
import { moss } from "../../lib/primitives/moss.ts";
import { acc } from "../../lib/quantifiers/counting/acc.ts";
import { edx } from "../../lib/quantifiers/matching/energy_distance.ts";
import { kdeyML } from "../../lib/quantifiers/density/kdey_ml.ts";
import { assertEquals, assertMatch, assertRejects, assertStringIncludes } from "../assert.ts";

const training = moss(400, 0.5, 0.3, { seed: 1 });
const validation = uniformProtocol(moss(400, 0.5, 0.3, { seed: 2 }), { repeats: 10 });
const [wineTraining, wineRest] = split(await loadWine());
const wineValidation = uniformProtocol(wineRest, { repeats: 8, sampleSize: 30 });

Deno.test("every combination gets the error that evaluate gives it, and the least wins", async () => {
  const grid = { bandwidth: [0.001, 0.1], kernel: ["tophat", "gaussian"] } as const;
  const search = await gridSearch(kdeyML, training, validation, { grid, error: "rae" });
  assertEquals(new Set(search.candidates.map(({ options }) => JSON.stringify(options))).size, 4);
  for (const { options, rae } of search.candidates) {
    assertEquals(rae, (await evaluate(kdeyML.with(options), training, validation)).summary[0].rae);
  }
  const errors = search.candidates.map(({ rae }) => rae);
  assertEquals(errors, errors.toSorted((a, b) => a - b));
  assertEquals([search.best, search.best.options.bandwidth], [search.candidates[0], 0.1]);
  assertEquals(search.quantifier.options, kdeyML.with(search.best.options).options);
  const { scores } = validation.at(0);
  assertEquals(
    search.model.fitted(scores),
    search.quantifier(training.scores, training.labels, scores),
  );
  assertMatch(Deno.inspect(search), /Grid search for kdeyML[^]*bandwidth +kernel +mean RAE/);
});

Deno.test("the best model is what train makes of the best options", async () => {
  const stages = new Set<string>();
  const search = await gridSearch(kdeyML, wineTraining, wineValidation, {
    grid: { bandwidth: [0.05, 0.2] },
    learner: randomForest(),
    learnerGrid: { trees: [1, 20, 2] },
    folds: 3,
    onProgress: ({ stage }) => stages.add(stage),
  });
  assertEquals([search.candidates.length, search.best.learnerOptions], [6, { trees: 20 }]);
  const { features, labels } = wineTraining;
  const again = await train(search.quantifier, search.learner!, features, labels, { folds: 3 });
  assertEquals(predict(search.model, wineRest.features), predict(again, wineRest.features));
  assertEquals([...stages].at(-1), "estimates, learner 3 of 3");
});

Deno.test("a learner is trained once for each combination of its own options", async () => {
  const trained: number[] = [];
  const learnerWith = ({ trees }: { trees: number }): Learner & { with: unknown } => ({
    fit: (features, labels) => (trained.push(trees), randomForest({ trees }).fit(features, labels)),
    with: learnerWith,
  });
  const options = {
    grid: { bandwidth: [0.05, 0.1, 0.2] },
    learner: learnerWith({ trees: 1 }),
    holdOut: 0.5,
  };
  await gridSearch(kdeyML, wineTraining, wineValidation, options);
  await gridSearch(kdeyML, wineTraining, wineValidation, {
    ...options,
    learnerGrid: { trees: [2, 3] },
  });
  assertEquals(trained, [1, 2, 3]);
});

Deno.test("the tuned quantifier keeps the option positive", async () => {
  const flip = ({ scores, labels }: typeof training) => ({
    scores,
    labels: labels.map((l) => 1 - l),
  });
  const flipped = flip(training);
  const options = { grid: { bandwidth: [0.1] }, positive: 0 };
  const { quantifier, model } = await gridSearch(kdeyML, flipped, flipped, options);
  assertEquals(quantifier(flipped.scores, flipped.labels, [0.99]).prevalence, [1, 0]);
  assertEquals(model.fitted([0.99]).prevalence, [1, 0]);
});

Deno.test("a winner that reads features is fitted on features, though there are scores", async () => {
  const data = { ...training, features: training.scores.map((score) => [10 * score, 1]) };
  const samples = uniformProtocol(data, { repeats: 2 });
  const { model } = await gridSearch(edx, data, samples, { grid: { metric: ["manhattan"] } });
  const { features } = samples.at(0);
  assertEquals(predict(model, features), edx(data.features, data.labels, features));
});

Deno.test("quantifiers in a grid are shown with what sets them apart", async () => {
  const grid = { quantifier: [acc, acc.with({ threshold: 0.9 }), kdeyML] };
  const text = Deno.inspect(await gridSearch(quadapt, training, validation, { grid }));
  for (const name of ["kdeyML ", "acc(threshold=0.9) "]) assertStringIncludes(text, `\n  ${name}`);
});

Deno.test("a bad grid is refused before any training", async () => {
  const learner = { fit: () => Promise.reject(new Error("trained")) };
  const hundreds = Array.from({ length: 200 }, (_, at) => at + 1);
  const cases: [GridSearchOptions, string][] = [
    [{ learner }, "names an option to tune"],
    [{ learner, grid: [0.1] as never }, "Cannot use grid"],
    [{ learner, grid: { bandwidth: 0.1 as never } }, "Cannot tune bandwidth: expected a list"],
    [{ learner, grid: { bandwidth: [] } }, "Cannot tune bandwidth"],
    [{ learner, grid: { bandwidth: [0.1, -1] } }, "Cannot use bandwidth in kdeyML"],
    [{ learner, grid: { width: [1] } }, 'Unknown option "width"'],
    [{ learner, learnerGrid: { trees: [1] } }, "a method with(options)"],
    [{ learner: randomForest(), learnerGrid: { trees: [1, 0] } }, "Cannot use trees"],
    [{ grid: { bandwidth: hundreds }, learnerGrid: { trees: hundreds } }, "40000 combinations"],
  ];
  for (const [options, message] of cases) {
    await assertRejects(
      () => gridSearch(kdeyML, wineTraining, wineRest, options),
      QuantifyError,
      message,
    );
  }
  const unused = { learner: randomForest(), learnerGrid: { trees: [1] } };
  await assertRejects(
    () => gridSearch(edx, wineTraining, wineRest, unused),
    QuantifyError,
    "reads features",
  );
});
