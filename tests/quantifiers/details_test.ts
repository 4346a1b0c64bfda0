import { median } from "../../lib/core/statistics.ts";
import {
  acc,
  cc,
  dys,
  hdy,
  hellinger,
  histogram,
  kde,
  kdeyHD,
  kdeyML,
  ms,
  ms2,
  pwk,
  QuantifyError,
  smm,
  tmax,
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

const { scores, labels } = classifierScores([150, 100]);
const test = classifierScores([30, 90], 1).scores;
const ofClass = (k: number) => scores.filter((_, row) => labels[row] === k);

Deno.test("HDy gives the alpha and distance for each bin count, and their medians", () => {
  const { prevalence, distance, details: { bins, alphas, distances } } = hdy(scores, labels, test);
  assertEquals(bins, [10, 20, 30, 40, 50, 60, 70, 80, 90, 100, 110]);
  assertAllClose([prevalence[1], distance!], [median(alphas!), median(distances!)], 1e-15);
  const [low, high, seen] = [ofClass(0), ofClass(1), test].map((rows) =>
    histogram(rows.map((row) => row[1]), 30)
  );
  const mixture = low.map((share, i) => (1 - alphas![2]) * share + alphas![2] * high[i]);
  assertAlmostEquals(distances![2], hellinger(mixture, seen), 1e-12);
});

Deno.test("a bin count that puts both classes in one bin has no say", () => {
  const { prevalence, details } = dys([0.1, 0.1, 0.1, 0.4], [0, 0, 0, 1], [0.1, 0.4], {
    bins: [2, 4],
    smoothing: false,
  });
  assertEquals(details.bins, [4]);
  assertAllClose(prevalence, [0.5, 0.5], 1e-9);
  assertMatch(
    dys([0.1, 0.4], [0, 1], [0.4], { bins: 2 }).warnings[0],
    /cannot tell the classes apart/,
  );
});

Deno.test("KDEy's distances are the likelihood and the integral that they claim to be", () => {
  const [low, high, seen] = [ofClass(0), ofClass(1), test].map((rows) => kde(rows));
  const mixtureAt = (points: number[][], [a, b]: number[]) => {
    const second = high.density(points);
    return low.density(points).map((value, i) => a * value + b * second[i]);
  };
  const likeliest = kdeyML(scores, labels, test);
  const logLikelihood = mixtureAt(test, likeliest.prevalence).reduce(
    (total, value) => total + Math.log(value),
    0,
  );
  assertAlmostEquals(likeliest.distance!, -logLikelihood / test.length, 1e-6);

  const nearest = kdeyHD(scores, labels, test, { montecarloTrials: 40_000 });
  const plane = [...Array(2500).keys()].map((
    i,
  ) => [i % 50 / 25 - 0.5, Math.floor(i / 50) / 25 - 0.5]);
  const target = seen.density(plane);
  const integral = mixtureAt(plane, nearest.prevalence).reduce(
    (total, value, i) => total + (Math.sqrt(value) - Math.sqrt(target[i])) ** 2 / 625,
    0,
  );
  assertAlmostEquals(nearest.distance!, integral, 0.05 * integral);
});

Deno.test("a threshold is for two classes, and a row on it is positive", () => {
  const [train, known, seen] = [[0.1, 0.3, 0.3, 0.9], [0, 0, 1, 1], [0.1, 0.3, 0.3, 0.9]];
  assertAllClose(cc(train, known, seen, { threshold: 0.3 }).prevalence, [0.25, 0.75], 1e-12);
  assertAllClose(acc(train, known, seen, { threshold: 0.3 }).prevalence, [0.5, 0.5], 1e-12);
  assertEquals(tmax([0.1, 0.2, 0.6], [0, 0, 1], seen).details, {
    threshold: 0.6,
    truePositiveRate: 1,
    falsePositiveRate: 0,
  });
  const three = classifierScores([5, 5, 5]);
  assertThrows(
    () => acc.fit(three.scores, three.labels, { threshold: 0.5 }),
    QuantifyError,
    "there are 3",
  );
});

Deno.test("MS2 falls back on MS, with a warning, for a weak classifier", () => {
  const weak = classifierScores([300, 300], 0, 0.1);
  const estimate = ms2(weak.scores, weak.labels, test);
  assertEquals(estimate.prevalence, ms(weak.scores, weak.labels, test).prevalence);
  assertMatch(estimate.warnings[0], /more than 0.25/);
});

Deno.test("neighbours that tie for last share the vote", () => {
  // Of four rows at one distance, three are of class 1.
  const estimate = pwk([-1, 1, 1, -1, 9, 9], [0, 1, 1, 1, 0, 0], [0], { neighbors: 1 });
  assertEquals(estimate.prevalence, [0, 1]);
});

Deno.test("both strategies recover the shares of four classes, and list their parts", () => {
  const training = classifierScores([400, 400, 400, 400], 2, 3.5);
  const sample = classifierScores([100, 200, 300, 400], 3, 3.5).scores;
  for (const [strategy, count] of [["ovr", 4], ["ovo", 6]] as const) {
    for (const quantifier of [hdy, smm]) {
      const { prevalence, details } = quantifier(training.scores, training.labels, sample, {
        strategy,
      });
      assertAllClose(prevalence, [0.1, 0.2, 0.3, 0.4], 0.02);
      assertEquals(details.parts!.length, count);
      assert(
        details.parts!.every(({ negative }) => (negative === undefined) === (strategy === "ovr")),
      );
    }
  }
});
