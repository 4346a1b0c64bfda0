import { chiSquaredTail, normalQuantile, normalTail } from "../../lib/primitives/distributions.ts";
import { assertAlmostEquals } from "../assert.ts";

// The expected values are SciPy's.
const TAILS = [
  [-3, 0.9986501019683699],
  [0, 0.5],
  [0.5, 0.3085375387259869],
  [1.99, 0.02329546775021182],
  [2.01, 0.022215594429431475],
  [8, 6.22096057427174e-16],
  [30, 4.906713927147908e-198],
];
const QUANTILES = [[1e-12, -7.034483825301131], [0.025, -1.9599639845400545], [0.5, 0.0], [
  0.7,
  0.5244005127080407,
], [0.999, 3.090232306167813]];
const CHI_SQUARED = [
  [3.84, 1, 0.05004352124870519],
  [0.1, 2, 0.951229424500714],
  [11, 5, 0.05137998348306955],
  [200, 8, 6.389887702238276e-39],
  [2100, 2001, 0.06052953120249574],
  [3000, 4000, 1.0],
];

Deno.test("the normal distribution's tail and quantiles are SciPy's", () => {
  for (const [z, tail] of TAILS) assertAlmostEquals(normalTail(z), tail, 1e-12 * tail);
  for (const [chance, z] of QUANTILES) assertAlmostEquals(normalQuantile(chance), z, 1e-10);
});

Deno.test("the chi-squared tail is SciPy's, also where its first terms underflow", () => {
  for (const [statistic, degrees, tail] of CHI_SQUARED) {
    assertAlmostEquals(chiSquaredTail(statistic, degrees), tail, 1e-9 * tail);
  }
});
