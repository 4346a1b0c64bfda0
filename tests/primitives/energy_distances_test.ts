import fc from "fast-check";
import { createRandom } from "../../lib/core/random.ts";
import { type Sample, sampleOf, toRows } from "../../lib/core/sample.ts";
import { sum } from "../../lib/core/statistics.ts";
import { meanDistances, plainLatticeMeans } from "../../lib/primitives/kde/energy_distances.ts";
import { LATTICE_STEPS, latticeMeans } from "../../lib/primitives/kde/lattice_distances.ts";
import { manhattanMeans } from "../../lib/primitives/kde/manhattan_distances.ts";
import { simdKernels } from "../../lib/primitives/simd/instance.ts";
import { assertAllClose } from "../assert.ts";
import { holds } from "../holds.ts";
import { classifierScores } from "../quantifiers/scores.ts";

function allPairs(groups: Sample[], sample: Sample, norm: (gaps: number[]) => number) {
  const mean = (own: Sample, valueOf: (row: number[]) => number) =>
    sum(toRows(own).map((row, i) => own.weights[i] * valueOf(row))) / own.total;
  return groups.map((group) =>
    mean(group, (x) => mean(sample, (y) => norm(x.map((value, j) => value - y[j]))))
  );
}

const euclidean = (gaps: number[]) => Math.hypot(...gaps);

/** Weighted groups and a sample of more than one batch. At a skill of 40 rows are the corners. */
const problems = fc.tuple(fc.integer({ min: 3, max: 6 }), fc.nat(), fc.constantFrom(1, 5, 40)).map(
  ([classes, seed, skill]) => {
    const random = createRandom(seed);
    const draw = (counts: number[]) => {
      const values = classifierScores(counts, random(), skill).scores.flat();
      const weights = Float64Array.from({ length: sum(counts) }, () => 10 ** (2 * random()));
      return sampleOf(Float64Array.from(values), classes, weights);
    };
    const counts = Array.from({ length: classes }, () => 1 + Math.floor(45 * random()));
    return {
      groups: counts.map((count, k) => draw(counts.map((_, l) => l === k ? count : 0))),
      sample: draw(counts.map(() => Math.ceil(130 / classes))),
    };
  },
);

Deno.test("mean Manhattan distances are those over all pairs, with ties and beyond the ends", () => {
  holds(problems, 6, ({ groups, sample }) => {
    const meansTo = manhattanMeans(groups, sample.width);
    const stretched = sampleOf(sample.values.map((value) => 3 * value - 1), sample.width);
    for (const own of [sample, stretched, groups[0]]) {
      assertAllClose(meansTo(own), allPairs(groups, own, (gaps) => sum(gaps.map(Math.abs))), 1e-12);
    }
  });
});

Deno.test("mean distances on the lattice equal their twin's, and are within its rounding", () => {
  holds(problems, 8, ({ groups, sample }) => {
    const [fast, twin] = [latticeMeans(simdKernels()!, groups), plainLatticeMeans(groups)].map((
      meansTo,
    ) => meansTo(sample).map((steps) => steps / LATTICE_STEPS));
    assertAllClose(fast, twin, 3e-7);
    const bound = Math.sqrt(sample.width) / LATTICE_STEPS;
    assertAllClose(fast, allPairs(groups, sample, euclidean), bound);
  });
});

Deno.test("a rare class that only faint scores tell apart is kept off the lattice", () => {
  const rowsOf = (...rows: number[][]) => sampleOf(Float64Array.from(rows.flat()), 3);
  const groups = [
    rowsOf([0.9, 0.1, 0], [0.8, 0.2, 0]),
    rowsOf([0, 1 - 1e-6, 1e-6], [0, 1 - 2e-6, 2e-6]),
    rowsOf([0, 1 - 9e-6, 9e-6], [0, 1 - 8e-6, 8e-6]),
  ];
  const [far, near] = allPairs(groups, groups[2], euclidean);
  const means = meanDistances(groups, "euclidean", "scores")(groups[2]);
  assertAllClose([means[1] / means[0] / (near / far)], [1], 0.02);
});
