import { createRandom } from "../../../lib/core/random.ts";
import { argmax, sum } from "../../../lib/core/statistics.ts";
import { bag } from "../../../lib/learners/forest/bagging.ts";
import { predictorOf } from "../../../lib/learners/predictor.ts";
import { LEAF, type Tree } from "../../../lib/learners/forest/tree.ts";
import { type FittedLearner, loadDigits, randomForest, split } from "../../../mod.ts";
import type { RandomForestOptions } from "../../../mod.ts";
import { assert, assertAllClose, assertAlmostEquals, assertEquals } from "../../assert.ts";
import { blobs } from "../tables.ts";

const treesOf = (forest: FittedLearner) => predictorOf(forest).members as Tree[];

interface Row {
  values: number[];
  code: number;
  weight: number;
}

const CLASSES = [0, 1, 2];

const weightsOf = (rows: Row[]) =>
  CLASSES.map((k) => sum(rows.filter(({ code }) => code === k).map(({ weight }) => weight)));

const gini = (weights: number[]) => sum(weights) - sum(weights.map((w) => w * w)) / sum(weights);

/** The least weighted Gini impurity of any split, found the slow way. */
function leastImpurity(rows: Row[], minLeafRows: number): number {
  const totals = weightsOf(rows);
  let least = Infinity;
  for (const j of rows[0].values.keys()) {
    const sorted = rows.toSorted((a, b) => a.values[j] - b.values[j]);
    const left = CLASSES.map(() => 0);
    sorted.slice(0, -minLeafRows).forEach(({ values, code, weight }, i) => {
      left[code] += weight;
      if (i + 1 < minLeafRows || values[j] === sorted[i + 1].values[j]) return;
      least = Math.min(least, gini(left) + gini(totals.map((total, k) => total - left[k])));
    });
  }
  return least;
}

async function assertBestTree(
  features: number[][],
  labels: number[],
  given: Partial<RandomForestOptions>,
) {
  const learner = randomForest({ trees: 1, featuresPerSplit: "all", ...given });
  const { minLeafRows, maxDepth = Infinity, classWeights } = learner.options;
  const forest = await learner.fit(features, labels);
  const [{ columns, thresholds, links }] = treesOf(forest);
  const draws = bag(0, labels.length, learner.options);
  const weightOf = (code: number) => (classWeights as Record<number, number>)?.[code] ?? 1;

  function visit(node: number, rows: Row[], depth: number): void {
    const weights = weightsOf(rows);
    const least = depth < maxDepth ? leastImpurity(rows, minLeafRows) : Infinity;
    if (columns[node] === LEAF) {
      assert(least === Infinity || gini(weights) < 1e-9, "A leaf could have been split");
      return assertAllClose(
        forest([rows[0].values])[0],
        weights.map((w) => w / sum(weights)),
        1e-12,
      );
    }
    const left = rows.filter(({ values }) => values[columns[node]] <= thresholds[node]);
    const right = rows.filter(({ values }) => values[columns[node]] > thresholds[node]);
    assert(Math.min(left.length, right.length) >= minLeafRows);
    assertAlmostEquals(gini(weightsOf(left)) + gini(weightsOf(right)), least, 1e-7);
    visit(node + 1, left, depth + 1);
    visit(links[node], right, depth + 1);
  }
  const rows = features.map((values, row) => (
    { values, code: labels[row], weight: draws[row] * weightOf(labels[row]) }
  ));
  visit(0, rows.filter(({ weight }) => weight > 0), 0);
}

Deno.test("every split is the best there is, and every leaf holds its rows' shares", async () => {
  const { features, labels } = blobs(400);
  const coarse = features.map((row) => row.map((x) => Math.max(0, Math.round(x))));
  await assertBestTree(features, labels, {});
  await assertBestTree(coarse, labels, {});
  await assertBestTree(features, labels, { minLeafRows: 7, classWeights: { 0: 0.3, 2: 4 } });
  await assertBestTree(coarse, labels, { maxDepth: 3 });
});

Deno.test("splits are the best also in small nodes of a column with very many values", async () => {
  // Classes mix in one short stretch only, which keeps the tree small.
  const random = createRandom(1);
  const features = Array.from({ length: 100_000 }, () => [random()]);
  const isMixed = ([x]: number[]) => x > 0.5 && x < 0.5006;
  const labels = features.map((row) => isMixed(row) ? Math.floor(3 * random()) : 0);
  await assertBestTree(features, labels, {});
});

Deno.test("a forest gets more than 96% of unseen digits right", async () => {
  const [training, test] = split(await loadDigits(), { holdOut: 0.3 });
  const scores = (await randomForest().fit(training.features, training.labels))(test.features);
  assert(scores.filter((row, i) => argmax(row) === test.labels[i]).length > 0.96 * scores.length);
});

Deno.test("a seed fixes the forest, and its trees differ from each other", async () => {
  const { features, labels } = blobs(100);
  const grow = async (seed: number) =>
    treesOf(await randomForest({ trees: 8, seed }).fit(features, labels));
  const [first, again, other] = [await grow(1), await grow(1), await grow(2)];
  assertEquals(again, first);
  assertEquals(new Set([...first, ...other].map(({ thresholds }) => thresholds.join())).size, 16);
});

Deno.test("a tree keeps looking until it finds a column that varies", async () => {
  const labels = Array.from({ length: 40 }, (_, row) => row % 2);
  const features = labels.map((label) => new Array(100).fill(0).with(57, label));
  const forest = await randomForest({ trees: 20 }).fit(features, labels);
  assertEquals(forest(features.slice(0, 2)), [[1, 0], [0, 1]]);
});

Deno.test("a threshold parts neighbouring doubles, and the largest ones", async () => {
  for (
    const pair of [[1, 1 + 2 ** -52], [1 + 2 ** -52, 1 + 2 ** -51], [0, 5e-324], [1e308, 1.7e308]]
  ) {
    const labels = Array.from({ length: 40 }, (_, row) => row % 2);
    const forest = await randomForest({ trees: 5 }).fit(labels.map((k) => [pair[k]]), labels);
    assertEquals(forest(pair.map((value) => [value])), [[1, 0], [0, 1]]);
  }
});

Deno.test("balanced weights give a rare class its say", async () => {
  const labels = Array.from({ length: 500 }, (_, row) => row < 50 ? "rare" : "usual");
  const features = labels.map(() => [0]);
  const shareOfRare = async (classWeights?: "balanced") =>
    (await randomForest({ classWeights }).fit(features, labels))([[0]])[0][0];
  assertAlmostEquals(await shareOfRare(), 0.1, 0.01);
  assertAlmostEquals(await shareOfRare("balanced"), 0.5, 0.02);
});
