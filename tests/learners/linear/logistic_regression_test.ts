import { loadBreastCancer, loadDigits, loadWine, logisticRegression } from "../../../mod.ts";
import { type LogisticRegressionOptions, QuantifyError } from "../../../mod.ts";
import { assertAllClose, assertEquals, assertRejects, assertThrows } from "../../assert.ts";
import reference from "../../fixtures/sklearn_learners.json" with { type: "json" };
import { blobs } from "../tables.ts";

const digits = await loadDigits();
const tables = {
  cancer: await loadBreastCancer(),
  wine: await loadWine(),
  digits: { features: digits.features.slice(0, 400), labels: digits.labels.slice(0, 400) },
  wide: {
    features: Array.from({ length: 100 }, (_, i) => digits.features.slice(4 * i, 4 * i + 4).flat()),
    labels: Array.from({ length: 100 }, (_, i) => digits.labels[4 * i] % 3),
  },
};

const every = <Row>(step: number, rows: Row[]) => rows.filter((_, row) => row % step === 0);

for (const { table, options, scores } of reference.logistic) {
  Deno.test(`logisticRegression equals scikit-learn's: ${table} ${JSON.stringify(options)}`, async () => {
    const { features, labels } = tables[table as keyof typeof tables];
    const learner = logisticRegression(options as LogisticRegressionOptions);
    const classify = await learner.fit(every(2, features), every<string | number>(2, labels));
    assertAllClose(classify(every(7, features)).flat(), scores.flat(), 1e-4);
  });
}

Deno.test("logisticRegression does not depend on a column's unit or origin", async () => {
  const { features, labels } = blobs(90);
  const moved = features.map(([a, b, c, d]) => [a * 1e300, b * 1e-200, c + 1e6, -d]);
  const scoresOf = async (rows: number[][]) => (await logisticRegression().fit(rows, labels))(rows);
  assertAllClose((await scoresOf(moved)).flat(), (await scoresOf(features)).flat(), 1e-6);
});

Deno.test("logisticRegression ignores a constant column, whatever it holds later", async () => {
  const { features, labels } = blobs(90);
  const plain = await logisticRegression().fit(features, labels);
  const padded = await logisticRegression().fit(features.map((row) => [...row, 0.1]), labels);
  assertAllClose(padded(features.map((row) => [...row, 1e9])).flat(), plain(features).flat(), 1e-6);
});

Deno.test("logisticRegression gives probabilities for rows far outside the training range", async () => {
  const { features, labels } = blobs(60, 2, 2);
  const classify = await logisticRegression().fit(
    features.map((r) => r.map((x) => x / 1e9)),
    labels,
  );
  assertEquals(classify([[1e308, -1e308], [-1e308, 1e308]]), [[1, 0], [0, 1]]);
});

Deno.test("logisticRegression copes with separable classes and next to no penalty", async () => {
  const classify = await logisticRegression({ regularization: 1e-8 })
    .fit([[0], [1], [2], [3], [4], [5]], ["a", "a", "b", "b", "c", "c"]);
  assertAllClose(classify([[0], [2.5], [5]]).flat(), [1, 0, 0, 0, 1, 0, 0, 0, 1], 1e-4);
});

Deno.test("a learner has a name and options, and with makes a new one", () => {
  const classWeights = { spam: 2 };
  const learner = logisticRegression({ classWeights });
  const stronger = learner.with({ regularization: 5 });
  classWeights.spam = 9;
  assertEquals(learner.options, { regularization: 1, classWeights: { spam: 2 } });
  assertEquals(JSON.parse(JSON.stringify(stronger)), {
    name: "logisticRegression",
    options: { regularization: 5, classWeights: { spam: 2 } },
  });
});

Deno.test("a learner refuses bad options", async () => {
  const make = (options: object) => () => logisticRegression(options);
  assertThrows(make({ C: 1 }), QuantifyError, 'Unknown option "C"');
  assertThrows(make({ regularization: 0 }), QuantifyError, "regularization");
  for (const classWeights of [{ a: 0 }, { a: NaN }, [1, 2], new Map([["a", 2]]), null, "auto"]) {
    assertThrows(make({ classWeights }), QuantifyError, "classWeights");
  }
  const misspelt = logisticRegression({ classWeights: { spma: 2 } });
  await assertRejects(() => misspelt.fit([[0], [1]], ["ham", "spam"]), QuantifyError, '"spma"');
});
