import fc from "fast-check";
import { objectiveOf } from "../../lib/core/method.ts";
import { fitPacked } from "../../lib/core/quantifier.ts";
import { createRandom, type Random } from "../../lib/core/random.ts";
import { sampleOf } from "../../lib/core/sample.ts";
import { dot, normalize, sum } from "../../lib/core/statistics.ts";
import { packTest, packTraining } from "../../lib/core/training.ts";
import { type DistanceName, divergences } from "../../lib/primitives/divergences.ts";
import { mix } from "../../lib/primitives/solvers/least_squares.ts";
import { matcher } from "../../lib/primitives/solvers/nearest_mixture.ts";
import { sumOuterProducts } from "../../lib/primitives/solvers/matrix.ts";
import { maximizeLikelihood } from "../../lib/primitives/solvers/mixture_likelihood.ts";
import { quadraticProgram } from "../../lib/primitives/solvers/quadratic_program.ts";
import { weightedMedian } from "../../lib/primitives/solvers/weighted_median.ts";
import { kdeyHD, minimizeOnInterval, minimizeOnSimplex, QuantifyError, sord } from "../../mod.ts";
import {
  assert,
  assertAllClose,
  assertAlmostEquals,
  assertEquals,
  assertThrows,
} from "../assert.ts";
import { holds } from "../holds.ts";
import { classifierScores } from "../quantifiers/scores.ts";

/** A distribution with empty bins and very small ones. */
function histogramLike(random: Random, bins: number) {
  const sure = Math.floor(random() * bins);
  const parts = Array.from(
    { length: bins },
    (_, i) => i === sure || random() < 0.6 ? random() ** 6 : 0,
  );
  return Float64Array.from(normalize(parts));
}

/** The points of the simplex whose shares are multiples of 1/steps. */
function grid(size: number, steps: number, left = steps): number[][] {
  if (size === 1) return [[left / steps]];
  return [...Array(left + 1).keys()].flatMap((own) =>
    grid(size - 1, steps, left - own).map((rest) => [own / steps, ...rest])
  );
}

const grids: Record<number, number[][]> = { 2: grid(2, 500), 3: grid(3, 30), 4: grid(4, 12) };

const problems = fc.tuple(fc.integer({ min: 2, max: 4 }), fc.integer({ min: 2, max: 12 }), fc.nat())
  .map(([size, bins, seed]) => {
    const random = createRandom(seed);
    const components = Array.from({ length: size }, () => histogramLike(random, bins));
    return { size, components, target: histogramLike(random, bins) };
  });

for (const name of Object.keys(divergences) as DistanceName[]) {
  Deno.test(`no grid point beats the solver under ${name}`, () => {
    holds(problems, 150, ({ size, components, target }) => {
      const distanceAt = (shares: number[]) =>
        divergences[name].value(mix(components, shares), target);
      const { prevalence, distance } = matcher(components, name)(target);
      assertAlmostEquals(distance, distanceAt(prevalence), 1e-9);
      const best = Math.min(...grids[size].map(distanceAt));
      assert(distance <= best + 1e-9, `${distance} against ${best}`);
    });
  });
}

Deno.test("the likeliest shares meet the optimality conditions, with up to 30 classes", () => {
  holds(
    fc.tuple(fc.integer({ min: 2, max: 30 }), fc.integer({ min: 1, max: 80 }), fc.nat()),
    100,
    ([size, count, seed]) => {
      const random = createRandom(seed);
      const rows = Array.from({ length: count }, () => histogramLike(random, size));
      const weights = Float64Array.from(rows, () => 10 ** (4 * random()));
      const sample = sampleOf(Float64Array.from(rows.flatMap((row) => [...row])), size, weights);
      const { prevalence } = maximizeLikelihood(sample);
      // No class may gain from more share: its mean likelihood ratio is at most 1.
      const scales = rows.map((row, i) =>
        weights[i] / sample.total /
        row.reduce((total, value, k) => total + value * prevalence[k], 0)
      );
      assertAlmostEquals(Math.max(...mix(rows, scales)), 1, 1e-5);
    },
  );
});

Deno.test("a warm start changes no share, not even one of 1e-7", () => {
  for (const width of [2, 3]) {
    const rows = Float64Array.from({ length: width * width }, (_, at) => +(at % (width + 1) === 0));
    const weights = new Float64Array(width).fill(1e7).fill(1, 0, 1);
    const truth = normalize(weights);
    for (const start of [truth, truth.toReversed(), truth.map(() => 1)]) {
      const { prevalence } = maximizeLikelihood(sampleOf(rows, width, weights), 0, start);
      assertAllClose(prevalence.map((share, k) => share / truth[k]), truth.map(() => 1), 1e-6);
    }
  }
});

Deno.test("KDEy-HD's solver leaves no share stuck near 0, where the curvature is huge", () => {
  const { scores, labels } = classifierScores(Array(20).fill(15), 0, 4);
  const training = packTraining(scores, labels);
  const solve = fitPacked(kdeyHD.with({ bandwidth: 0.07, montecarloTrials: 300 }), training);
  for (const row of classifierScores(Array(20).fill(5), 1, 4).scores.slice(40, 60)) {
    const result = solve(packTest(training, [row]));
    const objective = objectiveOf(result)!;
    for (let k = 0; k < 20; k++) {
      const nudged = result.prevalence.map((share, l) => share * (1 - 1e-5) + (l === k ? 1e-5 : 0));
      assert(objective(nudged) > result.distance! - 1e-9, `class ${k}`);
    }
  }
});

Deno.test("a quadratic program meets the KKT conditions, and forgets its last solve", () => {
  holds(fc.tuple(fc.integer({ min: 2, max: 40 }), fc.nat()), 60, ([size, seed]) => {
    const random = createRandom(seed);
    const draw = (count: number) => Float64Array.from({ length: count }, () => random() - 0.5);
    const rows = 1 + seed % (2 * size);
    const gram = sumOuterProducts(draw(rows * size), new Float64Array(rows).fill(1));
    const minimize = quadraticProgram(gram);
    for (const linear of [draw(size), draw(size)].map((own) => own.map((value) => value / 10))) {
      const point = minimize(linear);
      assertEquals(point, quadraticProgram(gram)(linear));
      assert(point.every((share) => share >= 0));
      assertAlmostEquals(sum(point), 1, 1e-9);
      const slopes = linear.map((c, k) => dot(gram.subarray(k * size, (k + 1) * size), point) - c);
      assertAlmostEquals(dot(slopes, point), Math.min(...slopes), 1e-7);
    }
  });
});

Deno.test("pseudo-counts act as rows of a known class", () => {
  const rows = sampleOf(Float64Array.of(1, 0, 0), 3, Float64Array.of(7));
  assertAllClose(maximizeLikelihood(rows, 1).prevalence, [0.8, 0.1, 0.1], 1e-9);
});

Deno.test("no grid point beats SORD, whose distance is the area between the curves", () => {
  const scores = fc.array(fc.nat(20).map((step) => step / 20), { minLength: 1, maxLength: 12 });
  holds(fc.tuple(scores, scores, scores), 200, ([negatives, positives, test]) => {
    const below = (values: number[], x: number) =>
      values.filter((value) => value <= x).length / values.length;
    const curves = [...Array(20).keys()].map((i) =>
      [negatives, positives, test].map((own) => below(own, (i + 0.5) / 20))
    );
    fc.pre(curves.some(([low, high]) => low !== high));
    const area = (alpha: number) =>
      curves.reduce(
        (total, [low, high, seen]) =>
          total + Math.abs((1 - alpha) * low + alpha * high - seen) / 20,
        0,
      );
    const labels = [...negatives.map(() => 0), ...positives.map(() => 1)];
    const { prevalence, distance } = sord([...negatives, ...positives], labels, test);
    assertAlmostEquals(distance!, area(prevalence[1]), 1e-12);
    assert(grids[2].every(([, alpha]) => distance! <= area(alpha) + 1e-12));
  });
});

Deno.test("a weighted median is the median of the values repeated", () => {
  holds(
    fc.array(fc.tuple(fc.nat(40).map((step) => 0.7 ** step), fc.integer({ min: 1, max: 4 })), {
      minLength: 1,
      size: "large",
    }),
    300,
    (pairs) => {
      const sorted = pairs.flatMap(([value, weight]) => Array(weight).fill(value)).sort((a, b) =>
        a - b
      );
      const [values, weights] = [0, 1].map((k) => Float64Array.from(pairs, (pair) => pair[k]));
      const expected = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
      assertEquals(weightedMedian(values, weights), expected);
    },
  );
});

Deno.test("minimizeOnInterval finds a kink, an end, and the deeper of two valleys", () => {
  assertAlmostEquals(minimizeOnInterval((x) => Math.abs(x - 1 / 3)).point, 1 / 3, 1e-9);
  assertEquals(minimizeOnInterval((x) => -x), { point: 1, value: -1 });
  assertAlmostEquals(
    minimizeOnInterval((x) => Math.min(Math.abs(x - 0.4) + 0.1, Math.abs(x - 0.93))).point,
    0.93,
    1e-9,
  );
  assertThrows(() => minimizeOnInterval(() => NaN), QuantifyError, "the objective is NaN at 0");
});

Deno.test("minimizeOnSimplex matches the exact solver, and copes with kinks", () => {
  holds(problems, 40, ({ size, components, target }) => {
    const { value } = minimizeOnSimplex(
      (shares) => divergences.topsoe.value(mix(components, shares), target),
      size,
    );
    assertAlmostEquals(value, matcher(components, "topsoe")(target).distance, 1e-7);
  });
  const truth = [0.5, 0.3, 0, 0.15, 0.05];
  const cityBlock = (shares: number[]) =>
    shares.reduce((total, share, k) => total + (k + 1) * Math.abs(share - truth[k]), 0);
  assertAllClose(minimizeOnSimplex(cityBlock, 5).point, truth, 1e-5);
  assertThrows(() => minimizeOnSimplex(cityBlock, 1), QuantifyError, "size in minimizeOnSimplex");
});
