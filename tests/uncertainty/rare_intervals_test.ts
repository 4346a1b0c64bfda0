import { drawTest, drawTraining, simulatedPopulations } from "../../bench/accuracy/populations.ts";
import { createRandom } from "../../lib/core/random.ts";
import { auto, bootstrap, cc, dys, emq, hdy, kdeyML, pacc, type Quantifier } from "../../mod.ts";
import { assert, assertAllClose, assertEquals, assertMatch } from "../assert.ts";
import { binormal, boundsOf, meanOver, weighted } from "../populations.ts";

const METHODS: Quantifier[] = [auto, pacc, dys, kdeyML];

/** Estimates on fresh training and test rows of a weak, calibrated classifier or another. */
function trials(
  method: Quantifier,
  count: number,
  classCounts: [number, number],
  [size, share]: [number, number],
  classifier = 0,
) {
  const population =
    simulatedPopulations(classCounts[1] / (classCounts[0] + classCounts[1]))[classifier];
  return Array.from({ length: count }, (_, seed) => {
    const random = createRandom(seed, "trial");
    const { scores, labels } = drawTraining(population, classCounts, random);
    const test = drawTest(population, size, [1 - share, share], random);
    const estimate = bootstrap(method, { seed, resamples: 60 })(scores, labels, test);
    const [low, high] = boundsOf(estimate);
    return { ...estimate, low, high, covers: low <= share && share <= high };
  });
}

const covering = (estimates: { covers: boolean }[]) =>
  estimates.filter(({ covers }) => covers).length;

Deno.test("a perfect classifier gets Jeffreys' interval for 50 positives in a million", () => {
  const labels = Array.from({ length: 1000 }, (_, row) => row % 2);
  for (const [negative, positive] of [[0, 1], [0.02, 0.97]]) {
    const scores = labels.map((label) => label === 1 ? positive : negative);
    const test = { scores: [negative, positive], weights: [999_950, 50] };
    for (const method of [auto, pacc, kdeyML, cc] as Quantifier[]) {
      const estimate = bootstrap(method, { resamples: 400 })(scores, labels, test);
      // Quantiles of Beta(50.5, 999950.5).
      assertAllClose(boundsOf(estimate), [37.5e-6, 65.3e-6], 3e-6, method.name);
      assertEquals(estimate.warnings, []);
      assertMatch(estimate.assumes!, /only the shares.*never confused/);
    }
  }
});

Deno.test("classes that nearly touch in training may be confused in a million rows", () => {
  const { scores, labels } = binormal([500, 500], [-5.5, 5.5], 1);
  assert(scores.every((score, row) => Math.round(score) === labels[row]));
  const estimate = bootstrap(cc)(scores, labels, { scores: [0.01, 0.99], weights: [999_900, 100] });
  assertEquals(boundsOf(estimate)[0], 0);
  assertEquals(estimate.assumes, "only the shares have changed since training");
});

Deno.test("KDEy-ML's interval covers a share of 0.005 that it all but misses", () => {
  const estimates = trials(kdeyML, 10, [19_900, 100], [20_000, 0.005]);
  assert(meanOver(10, (trial) => estimates[trial].prevalence[1]) < 0.002);
  assert(covering(estimates) >= 9, `${covering(estimates)}`);
  assert(meanOver(10, (trial) => estimates[trial].high) < 0.03);
});

Deno.test("a bias is judged against the share, however small both are", () => {
  const scores = [...new Array(99_950).fill(0), ...new Array(150).fill(1)];
  const labels = scores.map((_, row) => Number(row >= 100_000));
  const estimate = bootstrap(cc)(scores, labels, { scores: [0, 1], weights: [999_400, 600] });
  assertMatch(
    estimate.warnings.join(),
    /biased.*gives 0\.060% for 1 where the truth is about 0\.0[01]\d+%/,
  );
  assert(boundsOf(estimate)[0] < 1e-4);
});

Deno.test("the interval reaches 0 for a class with no row, and 1 for one with all", () => {
  for (const method of [auto, dys]) {
    assert(covering(trials(method, 10, [500, 500], [1e6, 0], 1)) >= 9, method.name);
  }
  assert(covering(trials(auto, 10, [500, 500], [100, 1])) >= 9);
});

Deno.test("the intervals allow for HDy's empty bins, and for EMQ's miscalibration", () => {
  assert(covering(trials(hdy, 10, [500, 500], [5000, 0.02])) >= 9);
  const overconfident = trials(emq, 10, [500, 500], [5000, 0.02], 1);
  assert(covering(overconfident) >= 9);
  assert(overconfident.some(({ warnings }) => /biased/.test(warnings.join())));
});

Deno.test("scores that tell nothing give an interval from about 0 to 1", () => {
  const labels = Array.from({ length: 400 }, (_, row) => row % 2);
  const noise = binormal([200, 200], [0, 0], 1).scores;
  const test = binormal([200, 0], [0, 0], 2).scores;
  for (const method of [...METHODS, cc, emq]) {
    for (const problem of [[labels.map(() => 0.5), weighted([0.5], 200)], [noise, test]] as const) {
      const [low, high] = boundsOf(
        bootstrap(method)([...problem[0]], labels, problem[1] as number[]),
      );
      assert(low < 0.05 && high > 0.95, `${method.name}: ${low} to ${high}`);
    }
  }
});

Deno.test("a bound that overfitting may have lifted off 0 gets a warning", () => {
  const { scores, labels } = binormal([300, 300], [-2, 2], 1);
  const quantify = bootstrap(hdy, { resamples: 40 }).fit(scores, labels);
  const warned = [80, 160, 2000].map((positives) => {
    const estimate = quantify(binormal([4000 - positives, positives], [-2, 2], 2).scores);
    return boundsOf(estimate)[0] > 0 && /overfits/.test(estimate.warnings.join());
  });
  assertEquals([warned[0] || warned[1], warned[2]], [true, false]);
});
