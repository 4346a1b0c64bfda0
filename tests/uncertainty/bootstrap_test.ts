import { createRandom } from "../../lib/core/random.ts";
import { defineQuantifier, fitPacked } from "../../lib/core/quantifier.ts";
import { quantile } from "../../lib/core/statistics.ts";
import { betaQuantile } from "../../lib/primitives/distributions.ts";
import {
  acc,
  auto,
  bootstrap,
  cc,
  dys,
  edx,
  type Estimate,
  type Interval,
  kdeyML,
  pacc,
  pcc,
  type Quantifier,
  QuantifyError,
  summarize,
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
import { binormal, boundsOf, meanOver, roundedTo, weighted } from "../populations.ts";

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

Deno.test("a long sample gets the interval of its summary, also for a rare class", async () => {
  const training = binormal([300, 200], [-9, 9], 0);
  for (const positives of [20, 14_000]) {
    const long = binormal([20_000 - positives, positives], [-9, 9], 2).scores;
    const summary = await summarize(long, { size: 500 });
    const exact = [0.025, 0.975].map((chance) =>
      betaQuantile(chance, positives + 0.5, 20_000.5 - positives)
    );
    const tolerance = 0.12 * (exact[1] - exact[0]);
    for (const method of [cc, auto]) {
      const quantify = bootstrap(method, { resamples: 400 }).fit(training.scores, training.labels);
      const bounds = boundsOf(quantify(long));
      assertAllClose(bounds, exact, tolerance, method.name);
      assertAllClose(boundsOf(quantify(summary)), bounds, 1.5 * tolerance, method.name);
    }
  }
});

Deno.test("the bounds depend on the seed and the level, not on row order or earlier calls", () => {
  for (const method of [kdeyML, auto]) {
    const quantifier = bootstrap(method as Quantifier, { resamples: 40 });
    const quantify = quantifier.fit(scores, labels);
    const first = quantify([...test, ...test]);
    quantify(test.slice(0, 50));
    const same = [
      quantify(weighted(test, 2)),
      quantifier(scores.toReversed(), labels.toReversed(), weighted(test.toReversed(), 2)),
    ];
    for (const { interval } of same) {
      assertAllClose(interval!.low, first.interval!.low, method === auto ? 1e-6 : 1e-9);
    }
    assertNotEquals(
      quantifier(scores, labels, weighted(test, 2), { seed: 1 }).interval,
      first.interval,
    );
    assert(widthOf(quantifier(scores, labels, weighted(test, 2), { level: 0.5 })) < widthOf(first));
  }
});

Deno.test("bootstrap warns of a biased method, and of too few resamples for the level", () => {
  const rare = weighted(binormal([190, 10], [-2, 2], 1).scores, 50);
  assertMatch(
    bootstrap(cc)(scores, labels, rare).warnings.join(),
    /biased.*gives 1\d\.\d% for 1 where the truth is about [2-7]\.\d%/,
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

Deno.test("bootstrap refuses a quantifier that learns from groups", () => {
  const grouped = defineQuantifier("grouped", {}, () => () => ({ prevalence: [1, 1] }), {
    needsGroups: true,
  });
  assertThrows(() => bootstrap(grouped), QuantifyError, "Cannot bootstrap grouped");
  const swapped = bootstrap(cc).with({ quantifier: grouped });
  assertThrows(
    () => swapped.fit(scores, { labels, groups: labels }),
    QuantifyError,
    "groups of rows",
  );
});

Deno.test("a biased method's interval reaches the truth, and is about as wide as ACC's would be", () => {
  const sample = weighted(binormal([900, 100], [-2, 2], 1).scores, 10);
  const counted = bootstrap(cc)(scores, labels, sample);
  const adjusted = bootstrap(acc)(scores, labels, sample);
  assertAlmostEquals(counted.interval.low[1], adjusted.interval.low[1], 0.2 * widthOf(adjusted));
  assertAlmostEquals(counted.interval.high[1], counted.prevalence[1], 1e-9);
});

Deno.test("a method that shrinks towards the truth by luck still gets a wide interval", () => {
  const training = classifierScores([300, 300, 300], 1, 1);
  const sample = classifierScores([200, 200, 200], 2, 1).scores;
  const [shrunk, adjusted] = [pcc, pacc].map((method) =>
    widthOf(bootstrap(method)(training.scores, training.labels, sample))
  );
  assertAlmostEquals(shrunk, adjusted, 0.25 * adjusted);
});

Deno.test("auto's reweighted interval is that of fitting it anew on each resample", () => {
  const refitted = defineQuantifier("refitted", {}, (training) => {
    const solve = fitPacked(auto, training);
    return (rows) => solve(rows);
  });
  const training = classifierScores([80, 80, 80, 80], 1, 2);
  const sample = weighted(classifierScores([100, 200, 300, 400], 2, 2).scores, 1000);
  const [quick, slow] = [auto, refitted].map((method) => {
    const { low, high } = bootstrap(method)(training.scores, training.labels, sample).interval;
    return meanOver(4, (k) => high[k] - low[k]);
  });
  assert(quick > 0.7 * slow && quick < 1.2 * slow, `${quick} against ${slow}`);
});

Deno.test("auto's interval matches rounded test scores with rounded training scores", () => {
  const training = classifierScores([100, 100, 100], 1, 5);
  const sample = roundedTo(2, classifierScores([20, 60, 120], 2, 5).scores);
  const [mixed, both] = [training.scores, roundedTo(2, training.scores)].map((rows) =>
    boundsOf(bootstrap(auto)(rows, training.labels, sample))
  );
  assertAllClose(mixed, both, 0.01);
});

Deno.test("keepDraws gives joint draws of the true shares, beside the method's own details", () => {
  const training = classifierScores([200, 200, 200], 1);
  const sample = classifierScores([50, 100, 350], 2).scores;
  for (const method of [dys, cc] as Quantifier[]) {
    const quantifier = bootstrap(method, { level: 0.8 });
    const plain = quantifier(training.scores, training.labels, sample);
    const kept = quantifier(training.scores, training.labels, sample, { keepDraws: true });
    const { draws, ...details } = kept.details as { draws: number[][] };
    assertEquals([details, kept.interval, draws.length], [plain.details, plain.interval, 200]);
    for (const draw of draws) assertAlmostEquals(draw[0] + draw[1] + draw[2], 1, 1e-12);
    const highest = quantile(draws.map((draw) => draw[2]), 0.9);
    assertAlmostEquals(highest, plain.interval.high[2], 0.025, method.name);
  }
});
