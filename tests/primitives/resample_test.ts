import { createRandom } from "../../lib/core/random.ts";
import { type Sample, sampleOf } from "../../lib/core/sample.ts";
import { randomHalves, resample } from "../../lib/primitives/resample.ts";
import { assertAlmostEquals, assertEquals } from "../assert.ts";
import { meanOver } from "../populations.ts";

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

Deno.test("random halves share the rows out, and vary as a bootstrap resample does", () => {
  const counts = Float64Array.of(1, 4, 100, ...new Array(895).fill(1));
  const sample = sampleOf(counts.map((_, row) => row), 1, counts);
  const random = createRandom(0);
  const pairs = Array.from({ length: 1000 }, () => randomHalves(sample, random));
  const weightOf = ({ values, weights }: Sample, row: number) => weights[values.indexOf(row)] ?? 0;
  for (const halves of pairs) {
    assertEquals(halves.filter((half) => weightOf(half, 0) > 0).length, 1);
    assertAlmostEquals(halves[1].total, 1000, 1e-9);
  }
  for (const row of [0, 1, 2]) {
    const variance = counts[row] * (1 - counts[row] / 1000);
    const seen = meanOver(1000, (i) => (weightOf(pairs[i][0], row) - counts[row]) ** 2);
    assertAlmostEquals(seen, variance, 0.15 * variance);
  }
  const single = sampleOf(Float64Array.of(7), 1);
  assertEquals(randomHalves(single, random), [single, single]);
});
