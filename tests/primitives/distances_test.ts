import {
  hellinger,
  jeffreys,
  probsymm,
  QuantifyError,
  squaredEuclidean,
  topsoe,
} from "../../mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";

const distances = [hellinger, topsoe, probsymm, jeffreys, squaredEuclidean];

Deno.test("distances have their textbook values", () => {
  const [p, q] = [[0.75, 0.25], [0.25, 0.75]];
  assertAlmostEquals(hellinger(p, q), Math.sqrt(1 - Math.sqrt(3) / 2), 1e-15);
  assertAlmostEquals(topsoe(p, q), 1.5 * Math.log(1.5) + 0.5 * Math.log(0.5), 1e-15);
  assertAlmostEquals(probsymm(p, q), 1, 1e-15);
  assertAlmostEquals(jeffreys(p, q), Math.log(3), 1e-15);
  assertAlmostEquals(squaredEuclidean([-1, 2], [1, 1]), 5, 0);
});

Deno.test("distances are symmetric, 0 between equals, and finite at empty bins", () => {
  const [p, q] = [[0.5, 0.5, 0, 0], Float64Array.of(0, 0.3, 0.7, 0)];
  for (const distance of distances) {
    assertAlmostEquals(distance(p, q), distance(q, p), 1e-12);
    assertEquals(distance(p, p), 0);
    assert(distance(p, q) > 0 && distance(p, q) < Infinity);
  }
});

Deno.test("distances refuse unequal lengths, zeros and what is no distribution", () => {
  for (const distance of distances) {
    assertThrows(() => distance([1], [0.5, 0.5]), QuantifyError, "p has length 1 and q 2");
    assertThrows(() => distance([0, 0], [0.5, 0.5]), QuantifyError, "every entry is 0");
    assertThrows(
      () => distance([1, 0], [1, NaN]),
      QuantifyError,
      `q in ${distance.name}: entry 1 is NaN`,
    );
  }
  assertThrows(() => topsoe([2, -1], [1, 0]), QuantifyError, "entry 1 is -1, below 0");
});
