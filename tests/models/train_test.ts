import { Matrix } from "ml-matrix";
import { fittingOf } from "../../lib/core/quantifier.ts";
import { toRows } from "../../lib/core/sample.ts";
import { sum } from "../../lib/core/statistics.ts";
import { bag } from "../../lib/learners/forest/bagging.ts";
import { predictorOf, toFittedLearner } from "../../lib/learners/predictor.ts";
import {
  hdx,
  hdy,
  type Learner,
  loadBreastCancer,
  logisticRegression,
  type Model,
  outOfFoldScores,
  pacc,
  predict,
  predictScores,
  prevalenceOf,
  type Progress,
  QuantifyError,
  randomForest,
  split,
  train,
} from "../../mod.ts";
import {
  assert,
  assertAllClose,
  assertEquals,
  assertMatch,
  assertNotEquals,
  assertRejects,
  assertThrows,
} from "../assert.ts";
import { blobs } from "../learners/tables.ts";

const { features, labels } = blobs(60);
const test = blobs(30, 4, 3, 1).features;
const linear = logisticRegression();

const trainingScores = (model: Model) => fittingOf(model.fitted)!.training.byClass.map(toRows);

/** A learner for rows that hold their own number: it notes which it learns from and scores. */
function spy() {
  const fits: { learnt: number[]; labels: number[]; scored: number[] }[] = [];
  const learner: Learner = {
    fit(rows, labels) {
      const fit = { learnt: rows.flat(), labels, scored: [] as number[] };
      fits.push(fit);
      const classCount = Math.max(...labels) + 1;
      return Promise.resolve((rows: number[][]) => {
        fit.scored.push(...rows.flat());
        return rows.map(() => new Array(classCount).fill(1 / classCount));
      });
    },
  };
  return { fits, learner };
}

const numbers = Array.from({ length: 100 }, (_, row) => row);
const numbered = numbers.map((row) => [row]);
const uneven = numbers.map((row) => row < 30 ? "spam" : "ham");
const ascending = (rows: number[]) => rows.toSorted((a, b) => a - b);

Deno.test("HDy over 25 trees errs by at most 0.045 on 20 splits of the breast cancer data", async () => {
  const cancer = await loadBreastCancer();
  const errors: number[] = [];
  for (let seed = 0; seed < 20; seed++) {
    const [training, test] = split(cancer, { seed });
    const model = await train(
      hdy,
      randomForest({ trees: 25, seed }),
      training.features,
      training.labels,
      {
        seed,
      },
    );
    errors.push(
      Math.abs(predict(model, test.features).prevalence[1] - prevalenceOf(test.labels)[1]),
    );
  }
  assert(sum(errors) / errors.length <= 0.045, `The errors are ${errors}`);
});

Deno.test("a model is the quantifier on out-of-fold scores and the learner on all rows", async () => {
  const model = await train(hdy, linear, features, labels, { folds: 5, seed: 3 });
  const scoresTrain = await outOfFoldScores(linear, features, labels, { folds: 5, seed: 3 });
  const scoresTest = (await linear.fit(features, labels))(test);
  assertEquals(predictScores(model, test), scoresTest);
  assertEquals(predict(model, test), hdy(scoresTrain, labels, scoresTest));
  assertEquals(model.fitted(scoresTest), predict(model, test));
  assertNotEquals(await outOfFoldScores(linear, features, labels, { folds: 5 }), scoresTrain);
});

Deno.test("by default ten stratified folds score each row once, unseen", async () => {
  const { fits, learner } = spy();
  await train(pacc, learner, numbered, uneven, { workers: 2 });
  assertEquals(fits.pop(), {
    learnt: numbers,
    labels: uneven.map((l) => +(l === "spam")),
    scored: [],
  });
  assertEquals(fits.length, 10);
  assertEquals(ascending(fits.flatMap(({ scored }) => scored)), numbers);
  for (const { learnt, scored } of fits) {
    assertEquals(ascending([...learnt, ...scored]), numbers);
    assertEquals(prevalenceOf(scored.map((row) => uneven[row])), [0.7, 0.3]);
  }
});

Deno.test("holdOut trains once, and scores a share of each class", async () => {
  const { fits, learner } = spy();
  await train(pacc, learner, numbered, uneven, { holdOut: 0.4 });
  const [{ learnt, scored }] = fits;
  assertEquals([fits.length, scored.length, scored.filter((row) => row < 30).length], [1, 40, 12]);
  assertEquals(ascending([...learnt, ...scored]), numbers);
  const lone = await train(pacc, linear, features, labels.with(0, 9), { holdOut: 0.01 });
  assertEquals(trainingScores(lone).map((rows) => rows.length), [1, 1, 1, 1]);
  assertMatch(lone.warnings.join(), /class 9 has 1 training row/);
});

Deno.test("outOfBag scores each row by the trees that did not draw it", async () => {
  const forest = randomForest({ trees: 4, minLeafRows: 3 });
  const model = await train(pacc, forest, features, labels, { outOfBag: true });
  const predictor = predictorOf(model.classifier!);
  const expected: number[][][] = [[], [], []];
  features.forEach((values, row) => {
    const members = predictor.members.filter((_, tree) => bag(tree, 60, forest.options)[row] === 0);
    if (members.length === 0) return;
    expected[labels[row]].push(...toFittedLearner({ ...predictor, members })([values]));
  });
  assertEquals(trainingScores(model), expected);
  assertMatch(model.warnings[0], new RegExp(`Every tree drew ${60 - expected.flat().length} rows`));
});

Deno.test("outOfBag is refused if a class gets no score", async () => {
  const forest = randomForest({ trees: 1 });
  const drawn = bag(0, 60, forest.options).findIndex((count) => count > 0);
  const run = () => train(pacc, forest, features, labels.with(drawn, 9), { outOfBag: true });
  await assertRejects(run, QuantifyError, "every tree drew every row of 9");
});

Deno.test("a trained classifier scores all the rows, and its single score follows positive", async () => {
  const chanceOfFraud = (rows: number[][]) => rows.map(([row]) => row < 30 ? 0.9 : 0.2);
  const names = numbers.map((row) => row < 30 ? "fraud" : "ok");
  const model = await train(pacc, chanceOfFraud, numbered, names, { positive: "fraud" });
  assertAllClose(predictScores(model, [[0]])[0], [0.9, 0.1], 1e-15);
  assertAllClose(predict(model, [[0], [1], [2], [99]]).prevalence, [0.75, 0.25], 1e-9);
  assertEquals(trainingScores(model).flat().length, 100);
});

Deno.test("a fitted learner brings its classes and width, which the rows must match", async () => {
  const fitted = await linear.fit(features, labels, { classes: [2, 0, 1] });
  const model = await train(pacc, fitted, features, labels);
  assertEquals(model.classes, [2, 0, 1]);
  assert(model.classifier?.learner === linear);
  const reordered = () => train(pacc, fitted, features, labels, { classes: [0, 1, 2] });
  await assertRejects(reordered, QuantifyError, "columns are [2, 0, 1]");
  await assertRejects(() => train(pacc, fitted, [[1], [2]], [0, 1]), QuantifyError, "rows have 4");
});

Deno.test("classes orders the columns, and one with no rows scores 0", async () => {
  const model = await train(pacc.with({ classes: [2, 5, 0, 1] }), linear, features, labels);
  const plain = (await linear.fit(features, labels))(test);
  assertAllClose(
    predictScores(model, test).flat(),
    plain.flatMap(([a, b, c]) => [c, 0, a, b]),
    1e-9,
  );
  assertMatch(predict(model, test).warnings.join(), /class 5 has no training rows/);
});

Deno.test("your own learner never sees a gap in its labels", async () => {
  const { fits, learner } = spy();
  await train(pacc, learner, numbered, uneven.with(0, "other" as "ham"), { folds: 2 });
  assertEquals(fits.map(({ labels }) => ascending([...new Set(labels)]).join()).sort(), [
    "0,1",
    "0,1,2",
    "0,1,2",
  ]);
});

Deno.test("a quantifier on features needs no learner, and trains none", async () => {
  const { fits, learner } = spy();
  for (const given of [null, learner]) {
    const model = await train(hdx, given, features, labels);
    assertEquals(predict(model, test), hdx(features, labels, test));
    assertThrows(() => predictScores(model, test), QuantifyError, "hdx reads features");
  }
  assertEquals(fits, []);
});

Deno.test("a model takes matrices, typed rows and weights, and keeps none of its input", async () => {
  const [rows, names] = [structuredClone(features), ["a", "b", "c", "d"]];
  const pending = train(pacc, linear, rows, labels, { featureNames: names });
  rows.forEach((row) => row.fill(0));
  names.fill("");
  const model = await pending;
  assertEquals(model.featureNames, ["a", "b", "c", "d"]);
  const other = await train(pacc, linear, new Matrix(features), Uint8Array.from(labels));
  assertEquals(predict(other, test.map((row) => Float64Array.from(row))), predict(model, test));
  const weighted = predict(model, { scores: test.slice(0, 3), weights: [2, 0, 1] });
  assertAllClose(weighted.prevalence, predict(model, [test[0], test[0], test[2]]).prevalence, 1e-9);
});

Deno.test("progress counts the folds, then the trees", async () => {
  const steps: string[] = [];
  const onProgress = ({ stage, done, total }: Progress) => steps.push(`${stage} ${done}/${total}`);
  await train(pacc, randomForest({ trees: 2 }), features, labels, { folds: 2, onProgress });
  assertEquals(steps, ["folds 1/2", "folds 2/2", "trees 1/2", "trees 2/2"]);
});

Deno.test("a timer can abort training within its first fold", async () => {
  const big = blobs(3000, 30, 30);
  for (
    const learner of [
      randomForest({ trees: 100_000 }),
      logisticRegression({ regularization: 1e-8 }),
    ]
  ) {
    const controller = new AbortController();
    let steps = 0;
    const options = { signal: controller.signal, onProgress: () => steps++ };
    setTimeout(() => controller.abort(new RangeError("enough")));
    await assertRejects(() => train(pacc, learner, big.features, big.labels, options), RangeError);
    assertEquals(steps, 0);
  }
});

Deno.test("a model shows its methods and how well its classifier does", async () => {
  const isSpam = (rows: number[][]) => rows.map(([row]) => row < 15 ? 1 : 0);
  const shown = Deno.inspect(await train(pacc, isSpam, numbered, uneven));
  assertMatch(shown, /pacc over your classifier.*100 training rows.*1 feature.*accuracy 85\.0%/);
  assertMatch(shown, /spam.*30\.0%.*50\.0%/);
});

Deno.test("train names what is wrong with its arguments", async () => {
  const returning = (result: unknown) => ({ fit: () => result });
  const cases: [unknown[], string][] = [
    [[linear, hdy], "needs a quantifier first"],
    [[hdy, randomForest], "call it, as randomForest()"],
    [[hdy, pacc], "as a learner"],
    [[hdy, undefined], "as a learner"],
    [[hdy, null], "use hdy.fit"],
    [[hdy, returning(undefined)], "its fit returned undefined"],
    [[hdy, returning(() => [[1, 0, 0]])], "1 row for 6 of features"],
    [[hdy, returning((rows: unknown[]) => rows.map(() => [2, 0, 0]))], "not a probability"],
    [[hdy, () => Promise.resolve([])], "a promise"],
    [[hdy, linear, { folds: 1 }], "folds"],
    [[hdy, linear, { holdOut: 1 }], "holdOut"],
    [[hdy, linear, { folds: 5, holdOut: 0.5 }], "folds and holdOut together"],
    [[hdy, linear, { outOfBag: true }], "only the built-in forests"],
    [[hdy, () => [], { folds: 5 }], "trained already"],
    [[hdy, linear, { featureNames: ["a"] }], "featureNames"],
    [[hdy, linear, { workers: 0 }], "workers"],
    [[hdy, linear, { cv_folds: 5 }], 'Unknown option "cv_folds"'],
  ];
  const loose = train as (...all: unknown[]) => Promise<Model>;
  for (const [[quantifier, learner, options], part] of cases) {
    await assertRejects(
      () => loose(quantifier, learner, features, labels, options),
      QuantifyError,
      part,
    );
  }
  await assertRejects(
    () => loose(hdy, linear, [[1], [NaN]], [0, 1]),
    QuantifyError,
    "row 1 is NaN",
  );
  await assertRejects(
    () => loose(hdy, linear, [[1], [2]], [0]),
    QuantifyError,
    "1 label for 2 rows",
  );
  await assertRejects(() => loose(hdy, linear, [[1], [2]], [0, 0]), QuantifyError, "two classes");
  assertThrows(
    () => predict(Promise.resolve() as never, test),
    QuantifyError,
    "is an await missing",
  );
});
