import { moss, QuantifyError } from "../../mod.ts";
import { assertAlmostEquals, assertEquals, assertNotEquals, assertThrows } from "../assert.ts";

Deno.test("MoSS has ⌊αn⌋ positives, with mean 1/(1 + m), and mirrored negatives", () => {
  assertEquals(moss(100, 0.29, 0.5).labels.lastIndexOf(1), 28);
  assertEquals(moss(10, 0.39, 0.5).labels.lastIndexOf(1), 2);
  const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
  for (const [draws, tolerance] of [["random", 0.01], ["quantiles", 1e-5]] as const) {
    const { scores } = moss(10_000, 0.5, 0.25, { draws });
    assertAlmostEquals(mean(scores.slice(0, 5000)), 0.8, tolerance);
    assertAlmostEquals(mean(scores.slice(5000)), 0.2, tolerance);
  }
});

Deno.test("MoSS is fixed by its seed, and checks its arguments", () => {
  assertEquals(moss(9, 0.5, 0.5, { seed: 1 }), moss(9, 0.5, 0.5, { seed: 1 }));
  assertNotEquals(moss(9, 0.5, 0.5, { seed: 1 }), moss(9, 0.5, 0.5));
  assertThrows(() => moss(0, 0.5, 0.5), QuantifyError, "n in moss");
  assertThrows(() => moss(9, 1.5, 0.5), QuantifyError, "alpha in moss");
  assertThrows(() => moss(9, 0.5, -1), QuantifyError, "m in moss");
});
