import { checkTruth } from "../../lib/plot/figures/truth.ts";
import { QuantifyError } from "../../mod.ts";
import { assertThrows } from "../assert.ts";

Deno.test("too few or too many true shares are refused", () => {
  assertThrows(() => checkTruth([1], [0, 1]), QuantifyError, "1 share for 2 classes");
  assertThrows(() => checkTruth([1, 0, 0], [0, 1]), QuantifyError, "3 shares for 2 classes");
});
