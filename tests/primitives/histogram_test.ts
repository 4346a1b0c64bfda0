import { sampleOf } from "../../lib/core/sample.ts";
import { binningFor, TENS } from "../../lib/primitives/histogram.ts";
import { dys, histogram, QuantifyError } from "../../mod.ts";
import { assertAllClose, assertEquals, assertThrows } from "../assert.ts";

Deno.test("a bin holds (count + 1/bins)/(rows + 1), and the last holds 1", () => {
  assertEquals(histogram([0, 0.5, 1], 2), [0.375, 0.625]);
  assertEquals(histogram({ scores: [0, 1], weights: [1, 3] }, 2, { smoothing: false }), [
    0.25,
    0.75,
  ]);
});

Deno.test("a score on an edge goes where the edge i·(1/b) puts it, for all bin counts at once", () => {
  // 3 × 0.1 is just above 0.3.
  assertEquals(histogram([0.3], 10, { smoothing: false }).indexOf(1), 2);
  const votes = Float64Array.from({ length: 301 }, (_, i) => i / 300);
  const { accumulate, read } = binningFor(TENS);
  const below = accumulate(sampleOf(votes, 1));
  TENS.forEach((bins, index) => {
    const expected = new Array<number>(bins).fill(0);
    for (const score of votes) {
      expected[expected.findLastIndex((_, i) => i * (1 / bins) <= score)] += 1 / 301;
    }
    assertAllClose(read(below, index, false, new Float64Array(bins)), expected, 1e-15);
  });
});

Deno.test("histogram refuses bad input", () => {
  assertThrows(() => histogram([0.5], 2.5), QuantifyError, "bins in histogram");
  assertThrows(() => histogram([0.5, 2], 2), QuantifyError, "row 1 is 2");
  assertThrows(() => histogram([[0.5, 0.5]], 2), QuantifyError, "one score per row");
});

Deno.test("smoothing does not part two classes of unequal sizes that share their bins", () => {
  const { details } = dys([0.1, 0.2, 0.3, 0.35], [0, 0, 0, 1], [0.2, 0.3], { bins: [2, 10] });
  assertEquals(details.bins, [10]);
});
