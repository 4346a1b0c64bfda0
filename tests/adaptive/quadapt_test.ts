import { acc, dys, hdx, kdeyML, moss, quadapt, QuantifyError } from "../../mod.ts";
import {
  assert,
  assertAllClose,
  assertAlmostEquals,
  assertEquals,
  assertNotEquals,
  assertThrows,
} from "../assert.ts";

const { scores, labels } = moss(1000, 0.5, 0.1, { seed: 1 });
const drifted = moss(2000, 0.8, 0.5, { seed: 2 }).scores;

Deno.test("every measure finds the merging factor, and undoes the drift for any base", () => {
  assert(Math.abs(acc(scores, labels, drifted).prevalence[1] - 0.8) > 0.1);
  for (const measure of ["topsoe", "hellinger", "probsymm", "sord"] as const) {
    for (const quantifier of [dys, acc, kdeyML]) {
      const { prevalence, distance, details } = quadapt(scores, labels, drifted, {
        measure,
        quantifier,
      });
      assertEquals([details.mergingFactor, details.mergingFactors], [0.5, [
        0.1,
        0.3,
        0.5,
        0.7,
        0.9,
      ]]);
      assertEquals(distance, Math.min(...details.distances!));
      assertAlmostEquals(prevalence[1], 0.8, 0.03);
    }
  }
});

Deno.test("it is its base quantifier, trained on MoSS", () => {
  for (const options of [{ draws: "quantiles" }, { draws: "random", seed: 5 }] as const) {
    const model = moss(1000, 0.5, 0.4, options);
    const estimate = quadapt(scores, labels, drifted, { ...options, mergingFactors: [0.4, 1] });
    assertAllClose(estimate.prevalence, dys(model.scores, model.labels, drifted).prevalence, 1e-12);
  }
  const withSeed = (seed: number) =>
    quadapt(scores, labels, drifted, { draws: "random", seed }).prevalence;
  assertNotEquals(withSeed(1), withSeed(2));
});

Deno.test("its base may name the classes, but must take scores", () => {
  const named = labels.map((label) => label ? "fraud" : "ok");
  const estimate = quadapt(scores, named, drifted, { quantifier: acc.with({ positive: "fraud" }) });
  assertAlmostEquals(estimate.byClass.fraud, 0.8, 0.03);
  assertThrows(
    () => quadapt.with({ quantifier: hdx }),
    QuantifyError,
    "a quantifier that takes scores",
  );
});
