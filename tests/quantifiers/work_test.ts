import { MAX_RUNS } from "../../lib/core/limits.ts";
import { needsOf } from "../../lib/core/quantifier.ts";
import {
  dys,
  edy,
  ensemble,
  hdx,
  hdy,
  kdeyHD,
  pacc,
  quadapt,
  type Quantifier,
  QuantifyError,
  smm,
} from "../../mod.ts";
import { assert, assertEquals, assertThrows } from "../assert.ts";
import { classifierScores } from "./scores.ts";

const allowed = (quantifier: Quantifier, classes: number) =>
  needsOf(quantifier).runs(classes) <= MAX_RUNS;

Deno.test("every method is allowed 1,000 classes on its own, but not fifty times over", () => {
  for (const quantifier of [pacc, kdeyHD, edy, hdy, quadapt]) {
    assert(allowed(quantifier, 1000), quantifier.name);
  }
  for (const quantifier of [pacc, kdeyHD, edy]) {
    assert(allowed(ensemble.with({ quantifier }), 100), quantifier.name);
    assert(!allowed(ensemble.with({ quantifier }), 1000), quantifier.name);
  }
});

Deno.test("one-vs-one is refused at once, and sooner where each pair costs more", () => {
  const { scores, labels } = classifierScores(Array(126).fill(1));
  assertThrows(() => smm.fit(scores, labels, { strategy: "ovo" }), QuantifyError, "126 classes");
  assert(allowed(hdy.with({ strategy: "ovo" }), 125));
  for (const costly of [hdy.with({ bins: [500, 1000] }), dys.with({ measure: () => 0 }), quadapt]) {
    assert(!allowed((costly as Quantifier).with({ strategy: "ovo" }), 100), costly.name);
  }
});

Deno.test("QuaDapt's work is its models and its quantifier's on two classes, for each class", () => {
  const nested = quadapt.with({ mergingFactors: [0.2, 0.4], quantifier: ensemble });
  assertEquals(needsOf(nested).runs(1000), 1000 * 3 * 51);
});

Deno.test("histograms and members that would not fit in memory are refused before they are made", () => {
  const wide = [0, 1].map((k) => new Float64Array(300_000).fill(k));
  assertThrows(() => hdx.fit(wide, [0, 1]), QuantifyError, "660 bins of 300000 columns");
  const many = classifierScores(Array(250).fill(1));
  assertThrows(() => hdx.fit(many.scores, many.labels), QuantifyError, "for 250 classes");
  assertThrows(
    () => ensemble.fit(wide, [0, 1], { quantifier: hdx, members: 1000 }),
    QuantifyError,
    "1000 members of 600000 training values",
  );
});
