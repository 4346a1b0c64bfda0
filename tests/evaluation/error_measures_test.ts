import fc from "fast-check";
import { QuantifyError } from "../../lib/core/errors.ts";
import { normalize } from "../../lib/core/statistics.ts";
import * as measures from "../../lib/evaluation/error_measures.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";
import fixture from "../fixtures/quapy_errors.json" with { type: "json" };

const { ae, bias, ERROR_NAMES, kld, nae, nrae, rae } = measures;

Deno.test("every measure equals QuaPy's, with true shares of 0 and up to 26 classes", () => {
  assert(fixture.cases.some(({ truth }) => truth.length > 2 && truth.includes(0)));
  for (const { truth, estimate, size, errors, bias: binaryBias } of fixture.cases) {
    for (const name of ERROR_NAMES) {
      const found = measures[name](truth, estimate, { sampleSize: size });
      assertAlmostEquals(found, errors[name], 1e-12 * Math.max(1, errors[name]), name);
    }
    if (binaryBias !== null) assertAlmostEquals(bias(truth, estimate)[1], binaryBias, 1e-15);
  }
});

Deno.test("without a sample size, shares are smoothed as for 100 rows", () => {
  for (const smoothed of [rae, kld]) {
    assertEquals(smoothed([1, 0], [0, 1]), smoothed([1, 0], [0, 1], { sampleSize: 100 }));
  }
  assertAlmostEquals(rae([1, 0], [0, 1]), (200 + 1 / 1.005) / 2, 1e-9);
});

Deno.test("a measure is 0 at the truth, and a normalised one is at most 1", () => {
  const counts = (length: number) =>
    fc.array(fc.nat(20), { minLength: length, maxLength: length })
      .filter((list) => list.some(Boolean)).map(normalize);
  const pairs = fc.integer({ min: 2, max: 8 }).chain((k) => fc.tuple(counts(k), counts(k)));
  const property = fc.property(pairs, ([truth, estimate]) => {
    for (const name of ERROR_NAMES) {
      const error = measures[name](truth, estimate);
      assertEquals(measures[name](truth, truth), 0);
      assert(error >= 0 && error <= (name.startsWith("n") ? 1 + 1e-12 : Number.MAX_VALUE), name);
    }
    const worst = truth.map((_, k) => Number(k === truth.indexOf(Math.min(...truth))));
    assertAlmostEquals(nae(truth, worst), 1, 1e-12);
    // Smoothing keeps even the worst estimate off the corner, so NRAE reaches 1 only in the limit.
    assertAlmostEquals(nrae(truth, worst, { sampleSize: 1e15 }), 1, 1e-12);
  });
  fc.assert(property, { seed: 1 });
});

Deno.test("shares may be typed arrays, estimates or samples, and may be rounded", () => {
  assertEquals(ae(Float64Array.of(0.75, 0.25), { prevalence: [0.5, 0.5] }), 0.25);
  assertAlmostEquals(ae([0.33, 0.33, 0.33], [0.33, 0.33, 0.34]), 0.01 / 3, 1e-12);
});

Deno.test("bad shares are refused by name", () => {
  const named = (classes: string[]) => ({ classes, prevalence: [0.2, 0.8] });
  const cases: [unknown, unknown, string][] = [
    [0.2, 0.3, "truth: expected the shares of two or more classes"],
    [[1], [1], "truth: expected the shares of two or more classes"],
    [[0.5, 0.5], null, "estimate: expected"],
    [[0.5, 0.5], [NaN, 1], "estimate: entry 0 is NaN"],
    [[80, 20], [0.5, 0.5], "truth: entry 0 is 80"],
    [[0.5, 0.4], [0.5, 0.5], "sum to 0.9"],
    [[0.5, 0.5], [0.5, 0.5, 0], "it has 3 classes, but truth has 2"],
    [named(["a", "b"]), named(["b", "a"]), 'its classes are ["b", "a"]'],
  ];
  for (const [truth, estimate, message] of cases) {
    assertThrows(() => ae(truth as number[], estimate as number[]), QuantifyError, message);
  }
  assertThrows(() => rae([1, 0], [1, 0], { sampleSize: 0 }), QuantifyError, "sampleSize");
  assertThrows(() => rae([1, 0], [1, 0], { eps: 1 } as object), QuantifyError, "Unknown option");
});
