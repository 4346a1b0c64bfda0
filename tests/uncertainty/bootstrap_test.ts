import { createRandom } from "../../lib/core/random.ts";
import { sampleOf } from "../../lib/core/sample.ts";
import { resample } from "../../lib/primitives/resample.ts";
import {
  bootstrap,
  cc,
  dys,
  edx,
  type Estimate,
  type Interval,
  kdeyML,
  pacc,
  QuantifyError,
} from "../../mod.ts";
import {
  assert,
  assertAllClose,
  assertAlmostEquals,
  assertEquals,
  assertMatch,
  assertNotEquals,
  assertThrows,
} from "../assert.ts";
import { classifierScores } from "../quantifiers/scores.ts";
import { binormal, meanOver, weighted } from "../populations.ts";

const { scores, labels } = binormal([300, 200], [-2, 2], 0);
const test = binormal([60, 140], [-2, 2], 1).scores;

const widthOf = ({ interval }: Estimate) => interval!.high[1] - interval!.low[1];
const holds = ({ low, high }: Interval, shares: readonly number[]) =>
  shares.every((share, k) => low[k] <= share && share <= high[k]);

/** Class counts of a random sample from a population with the given shares. */
function drawCounts(size: number, shares: number[], seed: number): number[] {
  const random = createRandom(seed, "counts");
  const counts = shares.map(() => 0);
  for (let row = 0; row < size; row++) {
    let left = random();
    counts[shares.findIndex((share) => (left -= share) < 0)]++;
  }
  return counts;
}

Deno.test("bootstrap adds bounds to the quantifier's own estimate", () => {
  const plain = dys(scores, labels, test);
  const { prevalence, distance, details, interval, region, level } = bootstrap(dys)(
    scores,
    labels,
    test,
  );
  assertAllClose(prevalence, plain.prevalence, 1e-15);
  assertEquals([distance, details, level, region], [plain.distance, plain.details, 0.95, interval]);
  assert(holds(interval!, prevalence));
  assertAllClose(interval!.low, interval!.high.map((high) => 1 - high).toReversed(), 1e-12);
});

Deno.test("intervals cover the population's share, whichever set's noise dominates", () => {
  for (const [trainingRows, testRows, share] of [[100, 60, 0.15], [40, 400, 0.7]]) {
    const truth = [1 - share, share];
    const coverage = meanOver(200, (seed) => {
      const training = classifierScores([trainingRows, trainingRows], seed);
      const sample = classifierScores(drawCounts(testRows, truth, seed), `test ${seed}`).scores;
      const quantifier = bootstrap(pacc, { level: 0.8, resamples: 60, seed });
      return holds(quantifier(training.scores, training.labels, sample).interval!, truth);
    });
    assert(coverage >= 0.76 && coverage <= 0.9, `${coverage} for ${testRows} test rows`);
  }
});

Deno.test("the region covers all classes at once, where the intervals do not", () => {
  const truth = [0.1, 0.15, 0.2, 0.25, 0.3];
  const estimates = Array.from({ length: 400 }, (_, seed) => {
    const training = classifierScores([40, 40, 40, 40, 40], seed, 3);
    const sample = classifierScores(drawCounts(150, truth, seed), `test ${seed}`, 3).scores;
    const quantifier = bootstrap(pacc, { level: 0.8, resamples: 100, seed });
    return quantifier(training.scores, training.labels, sample);
  });
  const coverage = (kind: "interval" | "region") =>
    meanOver(estimates.length, (seed) => holds(estimates[seed][kind]!, truth));
  assert(coverage("interval") < 0.65, `${coverage("interval")}`);
  assert(coverage("region") >= 0.75 && coverage("region") <= 0.95, `${coverage("region")}`);
});

Deno.test("a perfect classifier gets the Jeffreys interval, also for a class that it never saw", () => {
  const quantify = bootstrap(cc, { resamples: 5000 }).fit([0, 0, 1, 1], labels.slice(298, 302));
  const boundsFor = (positives: number) => {
    const { low, high } = quantify({ scores: [0, 1], weights: [100 - positives, positives] })
      .interval!;
    return [low[1], high[1]];
  };
  // Quantiles of Beta(x + ½, n − x + ½), from SciPy.
  assertAllClose(boundsFor(0), [0, 0.0247], 0.003);
  assertAllClose(boundsFor(30), [0.2168, 0.3945], 0.007);
});

Deno.test("more test rows narrow the interval, down to the training rows' noise", () => {
  const quantify = bootstrap(pacc).fit(scores, labels);
  const [few, many, huge] = [1, 1e4, 1e12].map((count) => widthOf(quantify(weighted(test, count))));
  assert(many < 0.7 * few);
  assertAlmostEquals(huge, many, 0.2 * many);
  assert(huge > 0.04);
});

Deno.test("a class that a huge sample lacks gets a bound near 0", () => {
  const none = weighted(binormal([4000, 0], [-2, 2], 3).scores, 1e6);
  const { low, high } = bootstrap(pacc)(scores, labels, none).interval!;
  assert(low[1] < 0.005 && high[1] > 0.005 && high[1] < 0.1, `${low[1]} to ${high[1]}`);
});

Deno.test("the interval of a class that is absent reaches 0", () => {
  const quantify = bootstrap(dys, { resamples: 60 }).fit(scores, labels);
  const reached = meanOver(
    40,
    (seed) => quantify(binormal([100, 0], [-2, 2], seed + 1).scores).interval!.low[1] === 0,
  );
  assert(reached >= 0.9, `${reached}`);
});

Deno.test("a long sample's interval is as wide as that of its summary", () => {
  const long = binormal([6000, 14_000], [-9, 9], 2).scores;
  const quantify = bootstrap(cc, { resamples: 400 }).fit([0, 0, 1, 1], [0, 0, 1, 1]);
  const exact = 2 * 1.96 * Math.sqrt(0.7 * 0.3 / 20_000);
  assertAlmostEquals(widthOf(quantify(long)), exact, 0.2 * exact);
});

Deno.test("the bounds depend on the seed and the level, not on row order or earlier calls", () => {
  const quantifier = bootstrap(kdeyML, { resamples: 40 });
  const quantify = quantifier.fit(scores, labels);
  const first = quantify([...test, ...test]);
  quantify(test.slice(0, 50));
  const same = [
    quantify(weighted(test, 2)),
    quantifier(scores.toReversed(), labels.toReversed(), weighted(test.toReversed(), 2)),
  ];
  for (const { interval } of same) assertAllClose(interval!.low, first.interval!.low, 1e-9);
  assertNotEquals(
    quantifier(scores, labels, weighted(test, 2), { seed: 1 }).interval,
    first.interval,
  );
  assert(widthOf(quantifier(scores, labels, weighted(test, 2), { level: 0.5 })) < widthOf(first));
});

Deno.test("bootstrap warns of a biased method, and of too few resamples for the level", () => {
  const rare = weighted(binormal([190, 10], [-2, 2], 1).scores, 50);
  assertMatch(
    bootstrap(cc)(scores, labels, rare).warnings.join(),
    /biased.*puts 1 0\.0\d+ too high/,
  );
  assertEquals(bootstrap(pacc)(scores, labels, rare).warnings, []);
  const { warnings } = bootstrap(pacc, { level: 0.999 })(scores, labels, test);
  assertMatch(warnings.join(), /at least 2000 resamples/);
});

Deno.test("bootstrap takes features, the wrapped quantifier's positive class and tiny samples", () => {
  const features = (rows: number[]) => rows.map((score) => [10 * score, -3]);
  const onFeatures = bootstrap(edx, { resamples: 40 })(features(scores), labels, features(test));
  assert(holds(onFeatures.interval!, [0.3, 0.7]));
  const names = labels.map((label) => label === 1 ? "fraud" : "ok");
  const named = bootstrap(pacc.with({ positive: "fraud" }))(scores, names, test);
  assert(holds(named.interval!, [0.7, 0.3]));
  for (const tiny of [[0.9], weighted(test, 1e-9)]) {
    assert(widthOf(bootstrap(pacc)([0.1, 0.9], [0, 1], tiny)) > 0.5);
  }
});

Deno.test("bootstrap refuses what is not a quantifier, and options out of range", () => {
  assertThrows(() => bootstrap(dys.fit(scores, labels) as never), QuantifyError, "before any fit");
  assertThrows(() => bootstrap(dys, { level: 95 }), QuantifyError, "such as 0.95, not 95");
  assertThrows(() => bootstrap(dys, { resamples: 1e9 }), QuantifyError, "20 to 100000");
  assertThrows(() => bootstrap(dys, { bins: 4 } as never), QuantifyError, 'Unknown option "bins"');
});

Deno.test("a resample keeps the total, and each row's weight varies as a Dirichlet draw's", () => {
  const counts = Float64Array.of(1, 2, 0.5, 16.5);
  const sample = sampleOf(Float64Array.of(0, 1, 2, 3), 1, counts);
  const random = createRandom(0);
  const draws = Array.from({ length: 20_000 }, () => resample(sample, random));
  assertAlmostEquals(draws[0].total, 20, 1e-12);
  counts.forEach((count, row) => {
    const variance = count * (20 - count) / 21;
    assertAlmostEquals(meanOver(draws.length, (i) => draws[i].weights[row]), count, 0.04);
    const seen = meanOver(draws.length, (i) => (draws[i].weights[row] - count) ** 2);
    assertAlmostEquals(seen, variance, 0.08 * variance);
  });
});
