import fc from "fast-check";
import { createRandom } from "../../lib/core/random.ts";
import { columnMeans, type Sample, sampleOf } from "../../lib/core/sample.ts";
import { packTraining } from "../../lib/core/training.ts";
import { packTable } from "../../lib/core/rows.ts";
import { FOR_INTEGRALS } from "../../lib/primitives/kde/densities.ts";
import { drawFromKde } from "../../lib/primitives/kde/draws.ts";
import { kernelProfile } from "../../lib/primitives/kde/kernels.ts";
import { lineSums } from "../../lib/primitives/kde/grid_convolution.ts";
import { FOR_PREVALENCE, NEARLY_EXACT } from "../../lib/primitives/kde/pair_sums.ts";
import { plainPairSums } from "../../lib/primitives/kde/pair_sums_plain.ts";
import { simdPairSums } from "../../lib/primitives/kde/pair_sums_simd.ts";
import type { Profile, Sums } from "../../lib/primitives/kde/profile.ts";
import { maximizeLikelihood } from "../../lib/primitives/solvers/mixture_likelihood.ts";
import { simdKernels } from "../../lib/primitives/simd/instance.ts";
import { kde, type KdeOptions, kdeyML, type Kernel, QuantifyError } from "../../mod.ts";
import {
  assert,
  assertAllClose,
  assertAlmostEquals,
  assertEquals,
  assertThrows,
} from "../assert.ts";
import fixture from "../fixtures/peers.json" with { type: "json" };
import { holds } from "../holds.ts";
import { classifierScores } from "../quantifiers/scores.ts";

const KERNELS: Kernel[] = ["gaussian", "tophat", "epanechnikov", "exponential", "linear", "cosine"];

Deno.test("all six kernels give scikit-learn's densities", () => {
  const [train, test] = fixture.problems.wine.features;
  assertEquals(new Set(fixture.densities.map(({ options }) => options.kernel)), new Set(KERNELS));
  for (const { options, columns, density } of fixture.densities) {
    const first = (rows: number[][]) => rows.map((row) => row.slice(0, columns));
    const ours = kde(first(train), options as KdeOptions).density(first(test.slice(0, 12)));
    // In two dimensions scikit-learn's cosine kernel integrates to 1 − 2/π.
    const integral = options.kernel === "cosine" && columns === 2 ? 1 - 2 / Math.PI : 1;
    assertAllClose(ours, density.map((value) => value / integral), 1e-11, JSON.stringify(options));
  }
});

Deno.test("every kernel integrates to 1, and draws have its mean square", () => {
  const radii = Array.from({ length: 8000 }, (_, i) => (i + 0.5) / 200);
  for (const kernel of KERNELS) {
    const options = { kernel, bandwidth: 1 };
    const rings = kde([[0, 0]], options).density(radii.map((r) => [r, 0])).map((value, i) =>
      value * 2 * Math.PI * radii[i] / 200
    );
    assertAlmostEquals(rings.reduce((a, b) => a + b), 1, 1e-4, kernel);
    const expected = rings.reduce((total, mass, i) => total + mass * radii[i] ** 2, 0) / 2;
    const draws = drawFromKde(sampleOf(new Float64Array(2), 2), options, 20_000, createRandom(0));
    const squares = columnMeans(sampleOf(draws.values.map((x) => x * x), 2));
    assertAllClose(squares, [expected, expected], 0.05 * expected, kernel);
  }
});

Deno.test("far from the points the log density stays exact", () => {
  const { logDensity } = kde([0, 1], { bandwidth: 0.001 });
  const expected = -0.5 * 4000 ** 2 - Math.log(2 * 0.001 * Math.sqrt(2 * Math.PI));
  assertAlmostEquals(logDensity([5])[0], expected, 1e-6);
  assertEquals(kde([0], { kernel: "linear" }).logDensity([5, 1e200]), [-Infinity, -Infinity]);
  assertThrows(() => logDensity([[1, 2]]), QuantifyError, "row 0 has 2 values");
  assertThrows(() => kde([0], { bandwidth: 0 }), QuantifyError, "bandwidth in kde");
});

function groupsAndQueries(classes: number, seed: number, skill: number) {
  const random = createRandom(seed);
  const counts = Array.from({ length: classes }, () => 1 + Math.floor(150 * random()));
  const { scores, labels } = classifierScores(counts, seed, skill);
  const groups = packTraining(scores, labels).byClass.map(({ values, weights }) =>
    sampleOf(values, classes, weights.map(() => 10 ** (3 * random())))
  );
  return {
    groups,
    queries: packTable(
      classifierScores(counts.map(() => Math.ceil(140 / classes)), seed + 1).scores,
      "test",
    ),
  };
}

/** The largest error of a sum, as a share of its query's largest. */
function largestError(actual: Sums, exact: Sums, groups: Sample[]) {
  const errors = Array.from(exact.logScales, (logScale, row) => {
    const own = (sums: Sums) =>
      sums.values.subarray(row * groups.length, (row + 1) * groups.length);
    const factor = Math.exp(actual.logScales[row] - logScale);
    const gaps = own(actual).map((value, k) => Math.abs(value * factor - own(exact)[k]));
    return Math.max(...gaps) / (Math.max(...own(exact)) || 1);
  });
  return Math.max(...errors);
}

const shapes = fc.tuple(fc.integer({ min: 2, max: 9 }), fc.nat(), fc.constantFrom(1, 3, 8));
const bandwidths = fc.constantFrom(0.004, 0.04, 0.1, 0.3, 2);

Deno.test("SIMD sums equal their twin's, within the tolerance asked for", () => {
  const kernels = simdKernels();
  assert(kernels);
  const mean = { kind: "polynomial", scale: 1, limit: Infinity, coefficients: [0, 1] } as const;
  holds(fc.tuple(shapes, bandwidths), 14, ([shape, bandwidth]) => {
    const { groups, queries } = groupsAndQueries(...shape);
    const profiles: Profile[] = [
      ...KERNELS.map((kernel) => kernelProfile(kernel, bandwidth)),
      { ...mean, separation: "euclidean" },
    ];
    for (const profile of profiles) {
      const exact = plainPairSums(groups, profile)(queries);
      for (const tolerance of [FOR_PREVALENCE, NEARLY_EXACT]) {
        const error = largestError(
          simdPairSums(kernels, groups, profile, tolerance)(queries),
          exact,
          groups,
        );
        assert(error <= tolerance, `${error} for ${JSON.stringify(profile)}`);
      }
    }
  });
});

Deno.test("sums on the line are within 2e-5 of the twin's, near the rows and far from them", () => {
  holds(fc.tuple(shapes, bandwidths), 30, ([[, seed, skill], bandwidth]) => {
    const { groups, queries: onLine } = groupsAndQueries(2, seed, skill);
    const offLine = drawFromKde(onLine, { kernel: "gaussian", bandwidth }, 100, createRandom(seed));
    for (const queries of [onLine, offLine]) {
      const exact = plainPairSums(groups, kernelProfile("gaussian", bandwidth))(queries);
      const error = largestError(
        lineSums(groups, bandwidth, NEARLY_EXACT, true)(queries),
        exact,
        groups,
      );
      assert(error < 2e-5, String(error));
    }
  });
});

Deno.test("the fast paths move no prevalence by more than 1e-5", () => {
  const classCounts = fc.constantFrom(2, 2, 3, 10);
  holds(
    fc.tuple(
      classCounts,
      fc.nat(),
      fc.constantFrom(0.3, 2, 6),
      fc.constantFrom(0.01, 0.04, 0.1, 0.3),
    ),
    30,
    ([classes, seed, skill, bandwidth]) => {
      const { scores, labels } = classifierScores(Array(classes).fill(80), seed, skill);
      const test =
        classifierScores([...Array(classes).keys()].map((k) => 3 + 20 * (k % 3)), seed + 1, skill)
          .scores;
      const twin = plainPairSums(
        packTraining(scores, labels).byClass,
        kernelProfile("gaussian", bandwidth),
      );
      const exact = maximizeLikelihood(sampleOf(twin(packTable(test, "test")).values, classes));
      assertAllClose(
        kdeyML(scores, labels, test, { bandwidth }).prevalence,
        exact.prevalence,
        1e-5,
      );
    },
  );
});

Deno.test("sums for an integral leave out only faint kernels, also beside a light row", () => {
  const profile = kernelProfile("gaussian", 0.1);
  const errorOf = (groups: Sample[], queries: Sample) =>
    largestError(
      simdPairSums(simdKernels()!, groups, profile, FOR_PREVALENCE, FOR_INTEGRALS)(queries),
      plainPairSums(groups, profile)(queries),
      groups,
    );
  // The query's nearest row stands for one in a million; the others' kernels are 4e-6 of its own.
  const rows = new Float64Array(3 * 96).fill(0.5 / Math.sqrt(3)).fill(0, 0, 3 * 32);
  const weights = new Float64Array(96).fill(15_625).fill(1 / 32, 0, 32);
  assert(errorOf([sampleOf(rows, 3, weights)], sampleOf(new Float64Array(3), 3)) < 1e-4);
  const { scores, labels } = classifierScores(Array(6).fill(200), 0, 4);
  const queries = packTable(classifierScores(Array(6).fill(20), 1).scores, "test");
  assert(errorOf([...packTraining(scores, labels).byClass], queries) < 1e-4);
});
