// Methods checked against their definitions, by brute force.
import { createRandom, uniformShares } from "../../lib/core/random.ts";
import { argmax, dot, normalize, quantile, sum } from "../../lib/core/statistics.ts";
import { leastSquaresInUnitBox } from "../../lib/primitives/solvers/non_negative.ts";
import {
  acc,
  bayesianCC,
  bayesianEmq,
  bbse,
  emq,
  kdeyML,
  leip,
  loadModel,
  pacc,
  predict,
  type Quantifier,
  QuantifyError,
  readMe,
  rlls,
  saveModel,
  train,
} from "../../mod.ts";
import {
  assert,
  assertAllClose,
  assertAlmostEquals,
  assertEquals,
  assertMatch,
  assertThrows,
} from "../assert.ts";
import { classifierScores } from "./scores.ts";

const COUNTS = [60, 20, 40, 30];
const TRAINING_SHARES = normalize(COUNTS);
const { scores, labels } = classifierScores(COUNTS, 1, 2);
const inside = classifierScores([20, 40, 30, 25], 2, 2).scores;
const onEdge = classifierScores([0, 40, 0, 25], 3, 3).scores;

const meanOf = (rows: number[][]) =>
  rows[0].map((_, j) => sum(rows.map((r) => r[j])) / rows.length);
const means = COUNTS.map((_, k) => meanOf(scores.filter((_, row) => labels[row] === k)));
const miss = (shares: number[], test: number[][]) =>
  Math.hypot(...meanOf(test).map((seen, j) => dot(shares, means.map((row) => row[j])) - seen));

/** The least point with no negative entry, by a random search whose steps shrink. */
function search(objective: (point: number[]) => number, start: number[]) {
  const random = createRandom("search");
  let [best, least] = [start, objective(start)];
  for (let step = 0.3; step > 1e-7; step *= 0.998) {
    const point = best.map((x) => random() < 0.4 ? x : Math.max(0, x + step * (random() - 0.5)));
    const value = objective(point);
    if (value < least) [best, least] = [point, value];
  }
  return best;
}

Deno.test("bbse is the adjusted count inside the simplex, and non-negative least squares on its edge", () => {
  const shares = (quantifier: Quantifier, test: number[][]) =>
    quantifier(scores, labels, test).prevalence;
  const soft = bbse.with({ soft: true });
  assertAllClose(shares(bbse, inside), shares(acc, inside), 1e-10);
  assertAllClose(shares(soft, inside), shares(pacc, inside), 1e-10);
  const best = normalize(search((point) => miss(point, onEdge), TRAINING_SHARES));
  assertAllClose(shares(soft, onEdge), best, 1e-5);
  assert(Math.abs(best[1] - shares(pacc, onEdge)[1]) > 1e-3);
  // Unscaled, the shares here are 1.08 and 0.082; the first is cut to 1.
  const known = [[0.6, 0.1, 0.3], [0, 1, 0], [0, 0, 1]];
  const cut = soft(known, [0, 1, 2], [[0.81, 0.19, 0]]).prevalence;
  assertAllClose(cut, normalize([1, 0.082, 0]), 1e-9);
  assertMatch(bbse([0, 0, 1, 1], [0, 1, 2, 2], [0, 1]).warnings.join(), /singular/);
});

Deno.test("rlls minimises its sum of norms, and says when the penalty has all the say", () => {
  const logTerm = Math.log(2 * 4 / 0.1);
  for (const [alpha, test] of [[0.01, onEdge], [0.1, inside], [0.1, onEdge]] as const) {
    const radius = 3 * alpha * (2 * logTerm / 450 + Math.sqrt(2 * logTerm / 150));
    const best = search(
      (point) =>
        miss(point, test) + radius * Math.hypot(...point.map((x, k) => x / TRAINING_SHARES[k] - 1)),
      [
        0.1,
        0.4,
        0.2,
        0.3,
      ],
    );
    const { prevalence, warnings } = rlls(scores, labels, test, { alpha, delta: 0.1 });
    assertAllClose(prevalence, normalize(best), 1e-4, `alpha ${alpha}`);
    assertEquals(warnings, []);
  }
  const pinned = rlls(scores, labels, inside, { alpha: 10 });
  assertAllClose(pinned.prevalence, TRAINING_SHARES, 1e-7);
  assertMatch(pinned.warnings.join(), /penalty outweighs/);
});

Deno.test("leip counts as its definition does, row by row", () => {
  const recalls = COUNTS.map((count, k) =>
    scores.filter((row, i) => labels[i] === k && argmax(row) === k).length / count
  );
  for (const seed of [1, 2, 3, 4, 5, 6]) {
    const test = classifierScores([4, 25, 10, 2], seed, 1.5).scores;
    const top = (row: number[]) => Math.max(...row);
    const threshold = quantile(test.map(top), 1 - Math.min(...recalls));
    const [counts, final] = [[0, 0, 0, 0], [0, 0, 0, 0]];
    const classify = (row: number[]) =>
      argmax(row.map((score, k) => score * counts[k] / TRAINING_SHARES[k]));
    for (const row of test.toSorted((a, b) => top(b) - top(a))) {
      counts[top(row) >= threshold ? argmax(row) : classify(row)]++;
    }
    for (const row of test) final[classify(row)]++;
    assertAllClose(leip(scores, labels, test).prevalence, normalize(final), 1e-12);
  }
  const shutOut = leip([0.1, 0.6, 0.4, 0.9], [0, 0, 1, 1], [0.01, 0.02, 0.03, 0.8]);
  assertEquals(shutOut.prevalence, [1, 0]);
  assertMatch(shutOut.warnings.join(), /predicted as \[1\], but none surely/);
});

Deno.test("the Aitchison geometry is a Gaussian KDE of centred log-ratios", () => {
  for (
    const [counts, shrinkage] of [[[30, 20], 0], [[30, 20], 0.2], [[20, 25, 15], 0.1]] as const
  ) {
    const known = classifierScores([...counts], 5, 1.5);
    const test = [
      ...classifierScores(counts.map(() => 9), 6, 1.5).scores,
      counts.map((_, k) => +!k),
    ];
    const size = counts.length, width = (1 - shrinkage) * 0.8;
    const clr = (row: number[]) => {
      const logs = row.map((s) => Math.log((1 - shrinkage) * s + shrinkage / size + 1e-12));
      return logs.map((log) => log - sum(logs) / size);
    };
    const densities = test.map(clr).map((query) =>
      counts.map((count, k) =>
        sum(
          known.scores.filter((_, row) => known.labels[row] === k).map(clr).map((row) =>
            Math.exp(-(Math.hypot(...row.map((z, j) => z - query[j])) ** 2) / 2 / width ** 2)
          ),
        ) / count / (width * Math.sqrt(2 * Math.PI)) ** size
      )
    );
    const loss = (point: number[]) =>
      -sum(densities.map((row) => Math.log(dot(row, normalize(point))))) / test.length;
    const best = search(loss, counts.map(() => 0.5));
    const options = { geometry: "aitchison", bandwidth: 0.8, shrinkage } as const;
    const { prevalence, distance } = kdeyML(known.scores, known.labels, test, options);
    assertAllClose(prevalence, normalize(best), 1e-4);
    assertAlmostEquals(distance!, loss(best), 1e-3);
  }
  assertThrows(
    () => kdeyML.fit(scores, labels, { geometry: "aitchison", bandwidth: "scott" }),
    QuantifyError,
    "give a number",
  );
});

Deno.test("ordinal PACC and EMQ minimise their loss plus the penalties", () => {
  const losses: [Quantifier, (shares: number[]) => number][] = [
    [pacc, (shares) => miss(shares, onEdge) ** 2],
    [emq, (shares) => {
      const weights = shares.map((share, k) => share / TRAINING_SHARES[k]);
      return -sum(onEdge.map((row) => Math.log(dot(row, weights)))) / onEdge.length;
    }],
  ];
  for (const [quantifier, loss] of losses) {
    for (const [curvaturePenalty, slopePenalty] of [[0.01, 0], [0.3, 0], [0, 0.5], [2, 1]]) {
      const best = search((point) => {
        const [a, b, c, d] = normalize(point);
        return loss([a, b, c, d]) +
          curvaturePenalty / 2 * ((a - 2 * b + c) ** 2 + (b - 2 * c + d) ** 2) +
          slopePenalty / 2 * ((a - b) ** 2 + (b - c) ** 2 + (c - d) ** 2);
      }, TRAINING_SHARES);
      const { prevalence } = quantifier(scores, labels, onEdge, { curvaturePenalty, slopePenalty });
      assertAllClose(prevalence, normalize(best), 1e-4, `${quantifier.name} ${curvaturePenalty}`);
    }
    const stiff = quantifier(scores, labels, onEdge, { curvaturePenalty: 1e4, slopePenalty: 1e4 });
    assertAllClose(stiff.prevalence, [0.25, 0.25, 0.25, 0.25], 1e-3);
    const pair = (options: object) => quantifier([0.1, 0.9], [0, 1], [0.7], options).prevalence;
    assertEquals(pair({ curvaturePenalty: 5 }), pair({}));
    assertAllClose(pair({ slopePenalty: 1e4 }), [0.5, 0.5], 1e-3);
  }
});

Deno.test("smoothing follows the order of classes, and warns of one that is only alphabetical", () => {
  const classes = ["poor", "fair", "good", "best"];
  const names = labels.map((k) => classes[k]);
  for (const quantifier of [pacc, emq].map((own) => own.with({ curvaturePenalty: 0.3 }))) {
    const { prevalence, warnings } = quantifier(scores, names, onEdge, { classes });
    assertEquals([prevalence, warnings], [quantifier(scores, labels, onEdge).prevalence, []]);
    assertMatch(quantifier(scores, names, onEdge).warnings.join(), /alphabetical order/);
  }
});

Deno.test("least squares in the unit box meets the optimality conditions", () => {
  const random = createRandom("box");
  for (let trial = 0; trial < 40; trial++) {
    const columns = [0, 1, 2].map(() => uniformShares(6, random));
    const target = uniformShares(6, random).map((value) => value * (1 + trial % 4));
    const gram = columns.map((first) => columns.map((second) => dot(first, second)));
    const linear = columns.map((column) => dot(column, target));
    const point = leastSquaresInUnitBox(Float64Array.from(gram.flat()), linear);
    point.forEach((x, k) =>
      assertAlmostEquals(Math.min(1, Math.max(0, x + linear[k] - dot(gram[k], point))), x, 1e-8)
    );
  }
});

function tickets(counts: number[], seed: number) {
  const random = createRandom(seed);
  return counts.flatMap((count, topic) =>
    Array.from({ length: count }, () => {
      const words = Array.from({ length: 24 }, (_, j) => j).filter((j) =>
        random() < (j % 3 === topic ? 0.4 : 0.05)
      );
      return { topic, note: ["about", ...words.map((j) => `word${j}`)].join(" "), words };
    })
  );
}

Deno.test("readMe reads text as the presence of words, through train and a saved model", async () => {
  const [known, fresh] = [tickets([200, 200, 200], 1), tickets([280, 40, 80], 2)];
  const small = readMe.with({ subsets: 60, subsetSize: 8 });
  const model = await train(small, null, known, "topic", { text: ["note"], ignore: ["words"] });
  const estimate = predict(model, fresh);
  assertAllClose(estimate.prevalence, [0.7, 0.1, 0.2], 0.06);
  assertEquals(estimate.warnings, []);
  assertEquals(predict(loadModel(saveModel(model)), fresh), estimate);

  const presence = (rows: typeof known, worth: (row: number) => number) =>
    rows.map(({ words }, row) =>
      Array.from({ length: 24 }, (_, j) => +words.includes(j) * worth(row))
    );
  const [ones, counts] = [() => 1, (row: number) => 1 + row % 5].map((worth) =>
    small(presence(known, worth), known.map(({ topic }) => topic), presence(fresh, worth))
  );
  assertEquals(counts, ones);
});

Deno.test("readMe recovers an exact mixture, and warns where patterns are new", () => {
  const weights = labels.map((k) => [0, 50, 30, 20][k] / COUNTS[k]);
  const { prevalence } = readMe(scores, labels, { scores, weights });
  assertAllClose(prevalence, [0, 0.5, 0.3, 0.2], 1e-9);
  const unseen = readMe([[0, 1], [1, 0]], [0, 1], [[1, 1], [0, 0], [1, 0]]);
  assertEquals(unseen.prevalence, [0, 1]);
  assertMatch(unseen.warnings.join(), /66.7% of the test rows show a pattern/);
});

Deno.test("with 1,000 classes the costly methods refuse at once", () => {
  const classes = [...Array(1000).keys()];
  for (const quantifier of [rlls, bayesianCC, bayesianEmq] as Quantifier[]) {
    assertThrows(() => quantifier.fit(classes, classes), QuantifyError, "the limit is");
  }
  assertThrows(() => readMe.fit(classes, classes), QuantifyError, "the limit is");
});
