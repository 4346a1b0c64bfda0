import { sampleOf, toRows } from "../../../lib/core/sample.ts";
import { distinctRows } from "../../../lib/primitives/reduction/distinct_rows.ts";
import { assertEquals } from "../../assert.ts";

Deno.test("equal rows become one, in ascending order, and the sample is left as it was", () => {
  // The values start inside their buffer, as a slice of a longer sample's do.
  const values = Float64Array.of(9, 2, 1, 0, 5, 2, 1, -0, 5, 2, -1, -2, 1).subarray(1);
  const sample = sampleOf(values, 2, Float64Array.of(1, 2, 4, 8, 16, 32));
  const distinct = distinctRows(sample);
  assertEquals(toRows(distinct), [[-2, 1], [0, 5], [2, -1], [2, 1]]);
  assertEquals([...distinct.weights, distinct.total], [32, 10, 16, 5, 63]);
  assertEquals([...sample.weights], [1, 2, 4, 8, 16, 32]);
});
