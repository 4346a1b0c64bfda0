import { encodeGroups } from "../../lib/core/groups.ts";
import { percent } from "../../lib/display/view.ts";
import {
  acc,
  cc,
  dys,
  ensemble,
  fromLogits,
  pacc,
  quantifierFrom,
  QuantifyError,
} from "../../mod.ts";
import { assertAlmostEquals, assertEquals, assertThrows } from "../assert.ts";
import { onScores } from "../quantifiers/scores.ts";

const TRUTH = [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2];
const PREDICTED = [0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 0];
const TEST = [0, 0, 1, 1, 1, 1, 2, 2, 2, 0];

Deno.test("predicted classes of any type answer as their one-hot rows do, in every method", () => {
  for (
    const names of [["a", "b", "c"], [1, 2, 5], [0.5, 1, 1.5], [false, true], ["ham", "spam"], [
      1,
      2,
    ], [-1, 1]]
  ) {
    const code = (k: number) => k % names.length;
    const named = (codes: number[]) => codes.map((k) => names[code(k)]);
    const oneHot = (codes: number[]) => codes.map((k) => names.map((_, j) => +(j === code(k))));
    for (const quantifier of onScores) {
      assertEquals(
        quantifier(named(PREDICTED), named(TRUTH), named(TEST)).prevalence,
        quantifier(oneHot(PREDICTED), named(TRUTH), oneHot(TEST)).prevalence,
        `${quantifier.name} on ${names}`,
      );
    }
  }
});

Deno.test("a test sample of ones is read as the training rows were", () => {
  assertEquals(cc([1, 2, 2], [1, 2, 2], [1, 1]).byClass, { 1: 1, 2: 0 });
  assertEquals(cc([0, 1, 1], [1, 2, 2], [1, 1]).byClass, { 1: 0, 2: 1 });
});

Deno.test("an unknown predicted class, and a mix of classes with probabilities, are refused", () => {
  const labels = ["ham", "spam"];
  assertThrows(() => acc(labels, labels, ["ham", "eggs"]), QuantifyError, 'row 1 is "eggs"');
  assertThrows(() => acc([0.1, 0.8], labels, labels), QuantifyError, "give both in one form");
  assertThrows(() => acc(labels, labels, [[0.3, 0.7]]), QuantifyError, "give both in one form");
});

Deno.test("columns of a data frame and bigint labels are read like arrays", () => {
  const column = (cells: unknown[]) => ({
    length: cells.length,
    [Symbol.iterator]: () => cells.values(),
  });
  const expected = pacc([0.1, 0.3, 0.8], [3, 3, 7], [0.5]);
  assertEquals(
    pacc(column([0.1, 0.3, 0.8]), BigInt64Array.of(3n, 3n, 7n), column([0.5])),
    expected,
  );
  assertThrows(() => pacc(column([0.1, null]), [0, 1], [0.5]), QuantifyError, "row 1 is null");
  const long = 2n ** 60n;
  assertEquals(cc([0, 1], [long, long + 1n], [1]).classes, [`${long}`, `${long + 1n}`]);
});

Deno.test("groups are ordered by value, and dates are named by their day", () => {
  assertEquals(encodeGroups([10, -2, 1.5, 10], 4), {
    names: [-2, 1.5, 10],
    codes: Int32Array.of(2, 0, 1, 2),
  });
  const days = ["2026-02-01", "2026-01-31", "2026-02-01"].map((day) => new Date(day));
  assertEquals(encodeGroups(days, 3).names, ["2026-01-31", "2026-02-01"]);
  assertThrows(() => encodeGroups([new Date(NaN)], 1), QuantifyError, "row 0");
  assertThrows(() => encodeGroups(["a"], 2), QuantifyError, "1 value for 2 rows");
});

Deno.test("logits and log-probabilities become probabilities", () => {
  assertAlmostEquals(fromLogits([Math.log(3)])[0], 0.75, 1e-15);
  assertEquals(fromLogits([Infinity, -Infinity, 0]), [1, 0, 0.5]);
  assertEquals(fromLogits([[1000, 1000, -Infinity]]), [[0.5, 0.5, 0]]);
  assertAlmostEquals(fromLogits([[Math.log(0.2), Math.log(0.8)]])[0][1], 0.8, 1e-15);
  assertThrows(() => fromLogits([[0, NaN]]), QuantifyError, "row 0, column 1 is NaN");
  assertThrows(() => fromLogits([[-Infinity, -Infinity]]), QuantifyError, "no class a chance");
});

Deno.test("a rare share shows two significant digits, and so does the gap to all", () => {
  assertEquals(
    [0, 1e-4, 0.000101, 3.6e-5, 0.00999, 0.005, 0.123, 0.9999, 1, 1e-14, -0.0004].map(percent),
    [
      "0.0%",
      "0.010%",
      "0.010%",
      "0.0036%",
      "1.0%",
      "0.50%",
      "12.3%",
      "99.990%",
      "100.0%",
      "<0.00000001%",
      "-0.040%",
    ],
  );
});

Deno.test("work that would never end is refused before it starts", () => {
  const nest = (quantifier: unknown) => ({
    name: "ensemble",
    options: { members: 1000, quantifier },
  });
  const nested = quantifierFrom(nest(nest(nest(pacc.toJSON()))));
  assertThrows(() => nested.fit([0.1, 0.9], [0, 1]), QuantifyError, "the limit is 1000000");
  const classes = Array.from({ length: 1000 }, (_, k) => k);
  assertThrows(() => dys.fit(classes, classes, { strategy: "ovo" }), QuantifyError, "1000 classes");
  assertEquals(ensemble.fit([0.1, 0.9], [0, 1], { members: 1000 }).classes, [0, 1]);
});
