import { composeQuantifier, dys, histogram, pacc, QuantifyError, topsoe } from "../../mod.ts";
import {
  assert,
  assertAllClose,
  assertAlmostEquals,
  assertEquals,
  assertThrows,
} from "../assert.ts";
import { classifierScores } from "./scores.ts";

const { scores, labels } = classifierScores([60, 40, 50]);
const test = classifierScores([10, 50, 25], 1).scores;

Deno.test("a histogram and a distance, built in or the user's own, make DyS", () => {
  for (
    const distance of [
      topsoe,
      "topsoe" as const,
      (p: ArrayLike<number>, q: ArrayLike<number>) => topsoe(p, q),
    ]
  ) {
    const own = composeQuantifier({
      name: "own",
      representation: (sample) => histogram(sample, 6),
      distance,
    });
    for (const strategy of ["ovr", "ovo"] as const) {
      const expected = dys(scores, labels, test, { bins: 6, strategy });
      const estimate = own.with({ strategy }).fit(scores, labels)(test);
      assertAllClose(estimate.prevalence, expected.prevalence, 1e-6);
      assertAlmostEquals(estimate.distance!, expected.distance!, 1e-9);
      assertEquals(estimate.method, "own");
      assertAllClose(
        dys(scores, labels, test, { bins: 6, strategy, measure: distance }).prevalence,
        expected.prevalence,
        1e-6,
      );
    }
  }
});

Deno.test("mean rows and a squared distance make PACC", () => {
  const squared = (p: ArrayLike<number>, q: ArrayLike<number>) =>
    Array.from(p).reduce((total, value, i) => total + (value - q[i]) ** 2, 0);
  for (const distance of ["squaredEuclidean" as const, squared]) {
    const own = composeQuantifier({
      multiclass: true,
      representation: ({ scores: rows }) =>
        rows[0].map((_, k) => rows.reduce((total, row) => total + row[k], 0) / rows.length),
      distance,
    });
    assertAllClose(
      own(scores, labels, test).prevalence,
      pacc(scores, labels, test).prevalence,
      1e-6,
    );
  }
});

Deno.test("faults in the user's functions are named", () => {
  const run = (recipe: object) => () =>
    composeQuantifier({
      representation: (sample) => histogram(sample, 4),
      distance: topsoe,
      ...recipe,
    })(scores, labels, test);
  assertThrows(
    run({ representation: undefined }),
    QuantifyError,
    "representation in composeQuantifier",
  );
  assertThrows(run({ representation: () => 3 }), QuantifyError, "it gave 3, not a list");
  assertThrows(run({ representation: () => [1, NaN] }), QuantifyError, "entry 1 is NaN");
  assertThrows(
    run({ representation: () => [1, -1] }),
    QuantifyError,
    "topsoe takes nothing below 0",
  );
  assertThrows(
    run({ representation: (sample: { scores: number[] }) => sample.scores }),
    QuantifyError,
    "its length is 90",
  );
  assertThrows(run({ distance: () => NaN }), QuantifyError, "your distance: it returned NaN");
  assertThrows(run({ distance: "cosine" }), QuantifyError, '"hellinger"');
});

Deno.test("a composed method warns, as ACC does, where its least squares are singular", () => {
  const own = composeQuantifier({
    multiclass: true,
    representation: ({ scores: rows }) => [rows.reduce((sum, [s]) => sum + s, 0) / rows.length],
    distance: "squaredEuclidean",
  });
  assert(own(scores, labels, test).warnings.some((warning) => warning.includes("singular")));
});
