import {
  betaQuantile,
  chiSquaredQuantile,
  chiSquaredTail,
  normalQuantile,
  normalTail,
  studentQuantile,
} from "../../lib/primitives/distributions.ts";
import { assertAlmostEquals, assertEquals } from "../assert.ts";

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
const STUDENT = [
  [0.975, 1, 12.706204736174694],
  [0.975, 2.5, 3.5746548420036817],
  [0.025, 9, -2.2621571627982053],
  [0.6, 0.3, 0.5023012820593052],
  [1e-09, 3, -1033.1096745038078],
  [0.995, 120, 2.6174211451068654],
  [0.975, 900000.0, 1.959966620400461],
  [0.975, 100000000.0, 1.9599640082627663],
];
const CHI_SQUARED_QUANTILES = [
  [0.95, 1, 3.841458820694124],
  [1e-08, 1, 1.5707963267948962e-16],
  [0.05, 0.4, 4.0784262202257053e-07],
  [0.5, 7.5, 6.844905469601071],
  [0.999999, 25, 73.8945386227859],
  [0.025, 100000.0, 99125.37330064735],
];
const BETA = [
  [0.025, 0.5, 100.5, 4.898073104397486e-06],
  [0.975, 0.5, 100.5, 0.02474527001526989],
  [0.025, 50.5, 999950.5, 3.754195984537124e-05],
  [0.3, 2, 2, 0.36325749109056765],
  [0.975, 40000.0, 60000.0, 0.40303823544203665],
  [0.025, 0.05, 9, 6.2318240918915885e-34],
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

Deno.test("Student's quantiles are SciPy's, for fractional and for very many degrees too", () => {
  for (const [chance, degrees, t] of STUDENT) {
    assertAlmostEquals(studentQuantile(chance, degrees), t, 1e-9 * Math.abs(t));
  }
  assertAlmostEquals(studentQuantile(0.5001, 1), Math.tan(0.0001 * Math.PI), 1e-13);
  assertEquals(studentQuantile(0.5, 3), 0);
  assertEquals(studentQuantile(0.975, Infinity), normalQuantile(0.975));
});

Deno.test("the chi-squared and beta quantiles are SciPy's, however small they are", () => {
  for (const [chance, degrees, value] of CHI_SQUARED_QUANTILES) {
    assertAlmostEquals(chiSquaredQuantile(chance, degrees), value, 1e-9 * value);
  }
  for (const [chance, a, b, value] of BETA) {
    assertAlmostEquals(betaQuantile(chance, a, b), value, 1e-9 * value);
  }
});
