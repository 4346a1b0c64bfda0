import { packScores } from "../../lib/core/scores.ts";
import { QuantifyError } from "../../mod.ts";
import { assertAllClose, assertThrows } from "../assert.ts";

Deno.test("rows of two scores are checked as longer ones are", () => {
  const pack = (row: unknown) => packScores([[0.5, 0.5], row] as number[][], "scores", 2);
  assertAllClose(pack([0.33, 0.66]).values, [0.5, 0.5, 1 / 3, 2 / 3], 1e-15);
  const faults = [
    [[0.3, 0.3], "row 1 sums to 0.6"],
    [[1.5, -0.5], "row 1, column 0 is 1.5"],
    [[1, -0.00005], "row 1, column 1 is -0.00005"],
    [[1, null], "row 1, column 1 is null"],
    [[null, 1], "row 1, column 0 is null"],
    [[0.5, 0.5, 0], "row 1 has 3 values"],
  ] as const;
  for (const [row, message] of faults) assertThrows(() => pack(row), QuantifyError, message);
});
