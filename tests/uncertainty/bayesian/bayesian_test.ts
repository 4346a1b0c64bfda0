import { createRandom, randomGamma } from "../../../lib/core/random.ts";
import { dot, normalize } from "../../../lib/core/statistics.ts";
import { betaQuantile } from "../../../lib/primitives/distributions.ts";
import {
  bayesianCC,
  bayesianEmq,
  bayesianKdey,
  type Estimate,
  estimateAsync,
  kdeyML,
  loadModel,
  predict,
  type Quantifier,
  QuantifyError,
  saveModel,
} from "../../../mod.ts";
import {
  assert,
  assertAllClose,
  assertAlmostEquals,
  assertEquals,
  assertMatch,
  assertThrows,
} from "../../assert.ts";
import { classifierScores } from "../../quantifiers/scores.ts";

const ALL: Quantifier[] = [bayesianCC, bayesianKdey, bayesianEmq];
const three = classifierScores([60, 40, 50], 1, 2);
const threeTest = classifierScores([12, 0, 6], 2, 2).scores;

const summaryOf = ({ interval, prevalence }: Estimate, k: number) => [
  interval!.low[k],
  prevalence[k],
  interval!.high[k],
];

/** The 2.5% quantile, the mean and the 97.5% quantile of weighted values. */
function weightedSummary(points: { value: number; log: number }[]) {
  const largest = points.reduce((most, { log }) => Math.max(most, log), -Infinity);
  const sorted = points.toSorted((a, b) => a.value - b.value);
  const weights = normalize(sorted.map(({ log }) => Math.exp(log - largest)));
  const at = (chance: number) => sorted[weights.findIndex((w) => (chance -= w) < 0)].value;
  return [at(0.025), dot(weights, sorted.map(({ value }) => value)), at(0.975)];
}

/** Bounds within 6% of the interval's width, and the mean within 2%. */
function assertSummary(ours: number[], exact: number[], name: string) {
  const width = exact[2] - exact[0];
  assertAllClose(ours, exact, 0.06 * width, name);
  assertAlmostEquals(ours[1], exact[1], 0.02 * width, name);
}

const dirichlet = (shapes: number[], random: () => number) =>
  normalize(shapes.map((shape) => randomGamma(random, shape)));

Deno.test("bayesianEmq agrees with quadrature, at any prior and temperature", () => {
  const trainingShares = normalize([60, 40, 50]);
  const rows = threeTest.map((row) => row.map((score, k) => score / trainingShares[k]));
  const midpoints = (count: number) => Array.from({ length: count }, (_, i) => (i + 0.5) / count);
  const cases = [[[1, 1, 1], 1], [[0.3, 0.2, 4], 1], [[2, 2, 2], 2.5]] as const;
  for (const [prior, temperature] of cases) {
    // Stick-breaking, in variables whose powers take up the prior's poles at 0.
    const points = midpoints(400).flatMap((u) =>
      midpoints(80).map((v) => {
        const [second, split] = [u ** (1 / prior[1]), v ** (1 / prior[0])];
        const shares = [(1 - second) * split, second, (1 - second) * (1 - split)];
        const logPrior = (prior[0] + prior[2] - 1) * Math.log(1 - second) +
          (prior[2] - 1) * Math.log(1 - split);
        const likelihood = rows.reduce((product, row) => product * dot(row, shares), 1);
        return { shares, log: logPrior + Math.log(likelihood) / temperature };
      })
    );
    // A weak prior leaves a long, thin tail, whose quantile takes more draws.
    const options = { prior, temperature, draws: prior[1] < 1 ? 50_000 : 8000 };
    const estimate = bayesianEmq(three.scores, three.labels, threeTest, options);
    for (const k of [0, 1, 2]) {
      const exact = weightedSummary(points.map(({ shares, log }) => ({ value: shares[k], log })));
      assertSummary(summaryOf(estimate, k), exact, `prior ${prior}, class ${k}`);
    }
    // These scores' log-odds are half of the calibrated ones, which it may say.
    assertEquals(estimate.warnings.filter((warning) => !warning.includes("calibration")), []);
  }
});

Deno.test("bayesianCC agrees with importance sampling, also for fractions of rows", () => {
  const confusion = [[12, 3, 1], [2, 8, 2], [0, 4, 9]];
  const labels = confusion.flatMap((row, k) => row.flatMap((count) => Array(count).fill(k)));
  const predicted = confusion.flatMap((row) => row.flatMap((count, j) => Array(count).fill(j)));
  const random = createRandom("exact");
  const cases = [
    { weights: [14, 2, 6], prior: [1, 1, 1], temperature: 1 },
    { weights: [14, 2, 6], prior: [0.5, 3, 1], temperature: 2.3 },
    { weights: [0.9, 0.1, 1.9], prior: [0.3, 0.3, 0.3], temperature: 1 },
  ];
  for (const { weights, prior, temperature } of cases) {
    const points = Array.from({ length: 30_000 }, () => {
      const shares = dirichlet(prior, random);
      const rates = confusion.map((row) => dirichlet(row.map((n) => 1 + n / temperature), random));
      const logs = weights.map((_, j) => Math.log(dot(shares, rates.map((row) => row[j]))));
      return { shares, log: dot(weights, logs) / temperature };
    });
    const test = { scores: [0, 1, 2], weights };
    const estimate = bayesianCC(predicted, labels, test, { prior, temperature, draws: 8000 });
    for (const k of [0, 1, 2]) {
      const exact = weightedSummary(points.map(({ shares, log }) => ({ value: shares[k], log })));
      assertSummary(summaryOf(estimate, k), exact, `${weights} at ${temperature}, class ${k}`);
    }
  }
});

const ACCURACY = { sensitivity: 0.8, sensitivitySize: 20, specificity: 0.99, specificitySize: 400 };

Deno.test("with a billion tested, the doubt that is left is that of the test's accuracy", () => {
  const random = createRandom("exact");
  const cases = [[0.3, 1, 400], [0.012, 1, 400], [0.3, 6, 400], [0.3, 1, 6]];
  for (const [rate, prior, specificitySize] of cases) {
    const alarms = Math.round(specificitySize / 100);
    const studies = [[17, 5], [1 + alarms, 1 + specificitySize - alarms]];
    // The apparent prevalence is known, so Rogan and Gladen's formula gives the true one.
    const points = Array.from({ length: 30_000 }, () => {
      const [hit, alarm] = studies.map((shapes) => dirichlet(shapes, random)[0]);
      const value = (rate - alarm) / (hit - alarm);
      return { value, log: (prior - 1) * Math.log(value * (1 - value)) - Math.log(hit - alarm) };
    }).filter(({ log }) => !Number.isNaN(log));
    const survey = { ...ACCURACY, specificitySize, positives: rate * 1e9, tested: 1e9 };
    const estimate = bayesianCC.fromCounts(survey, { draws: 8000, prior });
    assertSummary(summaryOf(estimate, 1), weightedSummary(points), `rate ${rate}`);
    assertEquals([estimate.classes, estimate.warnings], [[false, true], []]);
  }
});

Deno.test("a test of known accuracy quantifies results, and is saved", () => {
  const results = Array.from({ length: 200 }, (_, row) => row < 30);
  const fitted = bayesianCC.fromAccuracy(ACCURACY, { seed: 3 });
  const expected = bayesianCC.fromCounts({ ...ACCURACY, positives: 30, tested: 200 }, { seed: 3 });
  assertEquals(fitted(results), expected);
  assertEquals(predict(loadModel(saveModel(fitted)), results).interval, expected.interval);
  const refused = (changes: object, message: string) =>
    assertThrows(
      () => bayesianCC.fromCounts({ ...ACCURACY, positives: 3, tested: 9, ...changes }),
      QuantifyError,
      message,
    );
  refused({ sensitivity: 80 }, "sensitivity in bayesianCC.fromCounts: it must be a number from 0");
  refused({ specificitySize: undefined }, "Cannot use specificitySize");
  refused({ positives: 10 }, "only 9 were tested");
});

Deno.test("clear scores give the beta posterior, for rare classes and billions of rows", () => {
  const labels = Array.from({ length: 20 }, (_, row) => row % 2);
  for (const quantifier of [bayesianKdey, bayesianEmq] as Quantifier[]) {
    for (const [common, rare] of [[1e6, 101], [1e10, 3], [1e6, 0], [6e9, 4e9]]) {
      const test = { scores: [0, 1], weights: [common, rare] };
      const estimate = quantifier(labels, labels, test, { draws: 4000, level: 0.95 });
      const mean = (rare + 1) / (common + rare + 2);
      const [low, high] = [0.025, 0.975].map((chance) =>
        rare < 1e9
          ? betaQuantile(chance, rare + 1, common + 1)
          : mean + Math.sign(chance - 0.5) * 1.96 * Math.sqrt(0.24 / 1e10)
      );
      assertSummary(summaryOf(estimate, 1), [low, mean, high], `${quantifier.name}, ${rare}`);
      assertEquals(estimate.warnings, []);
    }
  }
});

Deno.test("bayesianKdey centres on kdeyML in either geometry, and warns of the noise it leaves out", () => {
  const scores = classifierScores([30, 20, 50], 3, 2).scores;
  const test = { scores, weights: scores.map(() => 1e4) };
  for (const options of [{}, { geometry: "aitchison", bandwidth: 0.5, shrinkage: 0.1 } as const]) {
    const estimate = bayesianKdey(three.scores, three.labels, test, options);
    const { prevalence } = kdeyML(three.scores, three.labels, test, options);
    assertAllClose(estimate.prevalence, prevalence, 2e-4);
    assertMatch(estimate.warnings.join(), /leaves out the noise of the training rows/);
  }
});

Deno.test("the estimate and interval are those of the draws, which follow the seed", async () => {
  for (const quantifier of ALL) {
    const fitted = quantifier.fit(three.scores, three.labels, { draws: 401, level: 0.5 });
    const { prevalence, interval, level, assumes, details } = fitted(threeTest);
    const { draws } = details as { draws: number[][] };
    const first = draws.map(([share]) => share).sort((a, b) => a - b);
    assertEquals([draws.length, level], [401, 0.5]);
    assertEquals([interval!.low[0], interval!.high[0]], [first[100], first[300]]);
    assertAlmostEquals(prevalence[0], first.reduce((a, b) => a + b) / 401, 1e-12);
    assertMatch(assumes!, /training/);
    assertEquals((await estimateAsync(fitted, threeTest)).prevalence, prevalence);
    const other = fitted.quantifier(three.scores, three.labels, threeTest, { seed: 1 });
    assert(other.prevalence[0] !== prevalence[0]);
  }
});

Deno.test("too few draws, and chains that cannot mix, get a warning", () => {
  for (const quantifier of ALL) {
    const { warnings } = quantifier(three.scores, three.labels, threeTest, { draws: 40 });
    assertMatch(warnings.join(), /have not mixed: 40 draws/);
  }
  const useless = classifierScores(Array(8).fill(50), 1, 0);
  const test = { scores: useless.scores, weights: useless.scores.map((_, row) => 1e8 + row) };
  const { warnings } = bayesianCC(useless.scores, useless.labels, test, { draws: 200 });
  assertMatch(warnings.join(), /have not mixed/);
});

Deno.test("bayesianCC warns of classes whose confusions are much the prior's", () => {
  const { scores, labels } = classifierScores([9, 8, 30], 1);
  const { warnings } = bayesianCC(scores, labels, threeTest);
  assertMatch(warnings.join(), /fewer than 9 training rows of \[1\]/);
});

Deno.test("scores that tell nothing leave the prior's interval", () => {
  const labels = Array.from({ length: 400 }, (_, row) => row % 2);
  for (const quantifier of [bayesianKdey, bayesianEmq] as Quantifier[]) {
    const test = { scores: [0.9], weights: [1e6] };
    const { interval } = quantifier(labels.map(() => 0.5), labels, test, { draws: 2000 });
    assertAllClose([interval!.low[1], interval!.high[1]], [0.025, 0.975], 0.02, quantifier.name);
  }
});

Deno.test("a class with no training rows keeps its place in the prior and in the draws", () => {
  const { scores, labels } = classifierScores([30, 0, 25], 3);
  for (const quantifier of ALL) {
    const options = { classes: [0, 1, 2], prior: [1e6, 1, 3e6], draws: 100 };
    const { prevalence, details } = quantifier(scores, labels, threeTest, options);
    assertAllClose(prevalence, [0.25, 0, 0.75], 1e-3);
    assertAllClose((details as { draws: number[][] }).draws[0], [0.25, 0, 0.75], 2e-3);
    assertThrows(
      () => quantifier.fit(three.scores, three.labels, { prior: [1, 2] }),
      QuantifyError,
      "2 values for 3 classes",
    );
  }
});
