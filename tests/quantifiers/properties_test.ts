import fc from "fast-check";
import { createRandom, shuffle } from "../../lib/core/random.ts";
import type { Quantifier } from "../../mod.ts";
import { assert, assertAllClose, assertAlmostEquals } from "../assert.ts";
import { holds } from "../holds.ts";
import { classifierScores, everyQuantifier, named } from "./scores.ts";

const problems = fc.record({
  counts: fc.array(fc.integer({ min: 8, max: 40 }), { minLength: 2, maxLength: 4 }),
  seed: fc.nat(),
}).map(({ counts, seed }) => ({
  ...classifierScores(counts, seed),
  test: classifierScores(counts.map((count) => 1 + count * seed % 13), seed + 1).scores,
  random: createRandom(seed),
}));

/** The same method under each multiclass strategy that it has. */
const withStrategies = (quantifier: Quantifier) =>
  "strategy" in quantifier.options
    ? [quantifier, quantifier.with({ strategy: "ovo" })]
    : [quantifier];

// Sums in single precision depend a little on the order of their terms.
const SAME = 1e-5;

/** Tiny samples of coarse scores: ties, zeros, ones, and classes that look alike. */
const awkward = fc.integer({ min: 2, max: 4 }).chain((classes) => {
  const row = fc.array(fc.constantFrom(0, 0, 1, 1, 3, 1e-300), {
    minLength: classes,
    maxLength: classes,
  })
    .map((parts) => {
      const total = parts.reduce((a: number, b) => a + b, 0);
      return parts.map((part) => total > 0 ? part / total : 1 / classes);
    });
  return fc.record({
    scores: fc.array(row, { minLength: classes, maxLength: 9 }),
    test: fc.array(row, { minLength: 1, maxLength: 5 }),
    weight: fc.constantFrom(1, 1e-3, 1e9),
  });
});

function hasNaN(value: unknown): boolean {
  return typeof value === "object" && value
    ? Object.values(value).some(hasNaN)
    : Number.isNaN(value);
}

for (const base of everyQuantifier) {
  Deno.test(`${base.name}: on the simplex, with no NaN, however awkward the rows`, () => {
    holds(awkward, 40, ({ scores, test, weight }) => {
      const labels = scores.map((row, i) => i % row.length);
      const weights = test.map((_, i) => i === 0 ? weight : 1);
      for (const quantifier of withStrategies(base)) {
        const estimate = quantifier(scores, labels, { scores: test, weights });
        assert(estimate.prevalence.every((share) => share >= 0 && share <= 1));
        assertAlmostEquals(estimate.prevalence.reduce((a, b) => a + b), 1, 1e-12);
        assert(!hasNaN(estimate) && Number.isFinite(estimate.distance ?? 0));
      }
    });
  });

  Deno.test(`${base.name}: row order, label names and repetition do not matter`, () => {
    holds(problems, 5, ({ scores, labels, test, random }) => {
      const weights = test.map((_, i) => i === 0 ? 2 : Math.floor(4 * random()));
      const repeated = test.flatMap((row, i) => new Array<number[]>(weights[i]).fill(row));
      const order = shuffle([...labels.keys()], random);
      for (const quantifier of withStrategies(base)) {
        const plain = quantifier(scores, labels, repeated).prevalence;
        const weighted = quantifier(scores, labels, { scores: test, weights }).prevalence;
        assertAllClose(weighted, plain, SAME, "weights");
        const shuffled = quantifier(
          order.map((i) => scores[i]),
          order.map((i) => `class ${labels[i]}`),
          shuffle([...repeated], random),
        );
        assertAllClose(shuffled.prevalence, plain, SAME, "order and names");
      }
    });
  });
}

const withoutSmoothing = named("hdy", "dys").map((method) => method.with({ smoothing: false }));
const forTwo = [...withoutSmoothing, ...named("smm", "sord", "tx", "tmax", "t50", "ms", "ms2")];
const forAny = named("acc", "pacc", "fm", "kdeyCS", "kdeyHD", "dmy", "edy", "hdx", "edx", "kmm");

for (const quantifier of [...forTwo, ...forAny]) {
  Deno.test(`${quantifier.name} recovers an exact mixture of the training classes`, () => {
    const parts = fc.array(fc.nat(9), {
      minLength: 2,
      maxLength: forTwo.includes(quantifier) ? 2 : 5,
    });
    holds(
      fc.tuple(parts.filter((own) => own.some((part) => part > 0)), fc.nat()),
      12,
      ([own, seed]) => {
        const counts = own.map((_, k) => 30 + 7 * k);
        const { scores, labels } = classifierScores(counts, seed);
        const weights = labels.map((k) => 100 * own[k] / counts[k]);
        const truth = own.map((part) => part / own.reduce((a, b) => a + b));
        assertAllClose(quantifier(scores, labels, { scores, weights }).prevalence, truth, SAME);
      },
    );
  });
}

for (const quantifier of named("hdy", "smm", "sord", "kdeyML", "kdeyCS", "pacc", "emq", "edy")) {
  Deno.test(`${quantifier.name}: reversing the columns reverses the estimate`, () => {
    holds(problems, 5, ({ scores, labels, test }) => {
      const reversed = (rows: number[][]) => rows.map((row) => row.toReversed());
      const mirrored = quantifier(reversed(scores), labels.map((label) => -label), reversed(test));
      assertAllClose(
        mirrored.prevalence.toReversed(),
        quantifier(scores, labels, test).prevalence,
        SAME,
      );
    });
  });
}
