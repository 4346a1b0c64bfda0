import { createRandom, randomNormal } from "../../../lib/core/random.ts";
import { packTable } from "../../../lib/core/rows.ts";
import { reweight } from "../../../lib/core/sample.ts";
import { convergenceOf } from "../../../lib/uncertainty/bayesian/convergence.ts";
import { mixtureModel } from "../../../lib/uncertainty/bayesian/mixture_model.ts";
import { unconstrained } from "../../../lib/uncertainty/bayesian/unconstrained.ts";
import { Variates } from "../../../lib/uncertainty/bayesian/variates.ts";
import { assert, assertAlmostEquals } from "../../assert.ts";
import { classifierScores } from "../../quantifiers/scores.ts";

const DRAWS = 20_000;

function assertMoments(draw: () => number, mean: number, variance: number, name: string) {
  const gaps = Array.from({ length: DRAWS }, () => (draw() - mean) / Math.sqrt(variance));
  assertAlmostEquals(gaps.reduce((a, b) => a + b) / DRAWS, 0, 0.025, name);
  assertAlmostEquals(gaps.reduce((a, b) => a + b * b, 0) / DRAWS, 1, 0.1, name);
}

Deno.test("gamma and binomial draws have their means and variances, at any size", () => {
  const variates = new Variates(createRandom("moments"));
  for (const shape of [0.4, 1, 2.5, 1e12]) {
    assertMoments(() => variates.gamma(shape), shape, shape, `gamma ${shape}`);
  }
  for (
    const [n, p] of [[1, 0.3], [20, 0.9], [70, 0.45], [1000, 0.04], [1e12, 0.3], [1e12, 5e-13]]
  ) {
    assertMoments(() => variates.binomial(n, p), n * p, n * p * (1 - p), `binomial ${n}, ${p}`);
  }
});

function autoregressive(correlation: number, seed: number, mean = 0) {
  const random = createRandom(seed);
  let value = 0;
  return Float64Array.from({ length: 10_000 }, () => {
    value = correlation * value + randomNormal(random);
    return mean + value;
  });
}

Deno.test("the effective sample size is that of an autoregressive chain", () => {
  for (const rho of [0, 0.5, 0.9]) {
    const { effectiveDraws, rHat } = convergenceOf([1, 2].map((seed) => autoregressive(rho, seed)));
    assertAlmostEquals(effectiveDraws / (20_000 * (1 - rho) / (1 + rho)), 1, 0.15);
    assertAlmostEquals(rHat, 1, 0.01);
  }
});

Deno.test("R-hat sees chains that disagree, drift or are stuck", () => {
  const apart = [autoregressive(0, 1), autoregressive(0, 2, 1)];
  assertAlmostEquals(convergenceOf(apart).rHat, Math.sqrt(1 + 1 / 3), 0.02);
  const drifting = [1, 2].map((seed) => autoregressive(0, seed).map((x, t) => x + t / 5000));
  assert(convergenceOf(drifting).rHat > 1.1);
  const stuck = convergenceOf([0.25, 0.5].map((share) => new Float64Array(100).fill(share)));
  assert(stuck.rHat > 2 && Number.isFinite(stuck.rHat) && stuck.effectiveDraws < 10);
});

// A wrong gradient would leave the draws right, and only slow them.
Deno.test("the sampler's gradient is that of its density, with exact and with expanded rows", () => {
  const rows = packTable(classifierScores([20, 10, 1], 1).scores, "rows");
  for (const weight of [1, 2000]) {
    const likelihoods = reweight(rows, rows.weights.map(() => weight));
    const { start, moveTo, logDensity } = unconstrained(mixtureModel(likelihoods, [3, 1, 0.2]));
    const point = start.map((x, k) => x + 0.3 * (1 - 2 * k));
    const slopes = new Float64Array(3);
    moveTo(point, slopes);
    slopes.forEach((slope, k) => {
      const at = (step: number) => {
        moveTo(point.with(k, point[k] + step), new Float64Array(3));
        return logDensity();
      };
      assertAlmostEquals(slope, (at(1e-5) - at(-1e-5)) / 2e-5, 1e-5);
    });
  }
});
