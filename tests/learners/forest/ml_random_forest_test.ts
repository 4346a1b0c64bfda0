import { RandomForestClassifier, RandomForestRegression } from "ml-random-forest";
import { argmax } from "../../../lib/core/statistics.ts";
import { mlRandomForest, pacc, predict, QuantifyError, train } from "../../../mod.ts";
import { assert, assertAllClose, assertEquals, assertThrows } from "../../assert.ts";
import { blobs } from "../tables.ts";

// Whole numbers to train on and halves to test on, so that test rows lie on the thresholds.
const { features: exact, labels } = blobs(90);
const features = exact.map((row) => row.map(Math.round));
const test = blobs(300, 4, 3, 1).features.map((row) => row.map((x) => Math.round(2 * x) / 2));

function trained(targets: number[], options = {}): RandomForestClassifier {
  const forest = new RandomForestClassifier({ nEstimators: 10, noOOB: true, ...options });
  forest.train(features, targets);
  return forest;
}

function votesOf(forest: RandomForestClassifier, classes: number[]): number[][] {
  return forest.predictionValues(test).to2DArray().map((votes: number[]) =>
    classes.map((k) => votes.filter((vote) => vote === k).length / votes.length)
  );
}

const reloaded = (forest: RandomForestClassifier) =>
  RandomForestClassifier.load(JSON.parse(JSON.stringify(forest)));

Deno.test("a trained forest's scores are the votes of its predictionValues", () => {
  const forest = trained(labels);
  assertEquals(mlRandomForest(forest)(test), votesOf(forest, [0, 1, 2]));
  assertEquals(mlRandomForest(reloaded(forest))(test), votesOf(forest, [0, 1, 2]));
});

Deno.test("a trained forest's labels need not start at 0, and may be given names", () => {
  const forest = trained(labels.map((label) => label === 0 ? 1 : 3));
  assertEquals(mlRandomForest(forest).classes, [1, 3]);
  assertEquals(mlRandomForest(forest)(test), votesOf(forest, [1, 3]));
  const named = mlRandomForest(forest, { classes: ["d", "c", "b", "a"] });
  assertEquals(named(test), votesOf(forest, [0, 1, 2, 3]));
  assertThrows(() => mlRandomForest(forest, { classes: ["a", "b"] }), QuantifyError, "[1, 3]");
});

Deno.test("a loaded forest that sees some columns only needs featureCount", () => {
  const forest = reloaded(trained(labels, { maxFeatures: 2 }));
  assertThrows(() => mlRandomForest(forest), QuantifyError, "pass featureCount");
  assertThrows(() => mlRandomForest(forest, { featureCount: 2 }), QuantifyError, "more than 2");
  assertEquals(mlRandomForest(forest, { featureCount: 4 })(test), votesOf(forest, [0, 1, 2]));
});

Deno.test("an untrained forest and a regression forest are refused", () => {
  const regression = new RandomForestRegression({ nEstimators: 2, noOOB: true });
  regression.train(features, labels);
  for (const forest of [new RandomForestClassifier({}), regression]) {
    assertThrows(() => mlRandomForest(forest), QuantifyError, "not a trained");
  }
});

Deno.test("train takes a trained forest with named classes", async () => {
  const classes = ["z", "y", "x"];
  const classifier = mlRandomForest(trained(labels), { classes });
  const fresh = blobs(90, 4, 3, 2);
  const model = await train(pacc, classifier, fresh.features, fresh.labels.map((k) => classes[k]));
  assertEquals(model.classes, classes);
  const onlyZ = fresh.features.filter((_, row) => fresh.labels[row] === 0);
  assertAllClose(predict(model, onlyZ).prevalence, [1, 0, 0], 1e-6);
});

Deno.test("as a learner it learns, with trees that differ", async () => {
  const scores = (await mlRandomForest({ trees: 10 }).fit(features, labels))(test);
  assert(scores.filter((row, i) => argmax(row) === i % 3).length > 0.75 * test.length);
  assert(scores.some((row) => Math.max(...row) < 1));
});

Deno.test("the smallest featureShare still gives each tree a column", async () => {
  const scores = (await mlRandomForest({ trees: 10, featureShare: 0 }).fit(features, labels))(test);
  assert(scores.filter((row, i) => argmax(row) === i % 3).length > 0.5 * test.length);
});
