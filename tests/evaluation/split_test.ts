import { QuantifyError } from "../../lib/core/errors.ts";
import { prevalenceOf } from "../../lib/core/labels.ts";
import { split } from "../../lib/evaluation/split.ts";
import { assertEquals, assertNotEquals, assertThrows } from "../assert.ts";

const labels = Array.from({ length: 100 }, (_, row) => row < 80 ? "ham" : "spam");
const data = {
  features: labels.map((_, row) => [row]),
  scores: labels.map((_, row) => row / 100),
  labels,
};

Deno.test("split keeps the class shares, and puts each row whole on one side", () => {
  const parts = split(data, { holdOut: 0.25 });
  assertEquals(parts.map(({ rows }) => rows.length), [75, 25]);
  assertEquals(new Set(parts.flatMap(({ rows }) => rows)).size, 100);
  for (const part of parts) {
    assertEquals(prevalenceOf(part.labels), [0.8, 0.2]);
    assertEquals(part.features.flat(), part.rows);
    assertEquals(part.scores, part.rows.map((row) => data.scores[row]));
    assertEquals(part.labels, part.rows.map((row) => labels[row]));
  }
});

Deno.test("split follows its seed", () => {
  assertEquals(split(data), split(data, { seed: 0 }));
  assertNotEquals(split(data), split(data, { seed: 1 }));
});

Deno.test("a class's only row goes to training alone", () => {
  const parts = split({ scores: [0.1, 0.2, 0.9], labels: [0, 0, 1] });
  assertEquals(parts.map((part) => part.labels), [[0, 1], [0]]);
  assertThrows(() => split({ scores: [0.1, 0.9], labels: [0, 1] }), QuantifyError, "two rows");
  assertThrows(() => split(data, { holdOut: 20 }), QuantifyError, "above 0 and below 1");
});
