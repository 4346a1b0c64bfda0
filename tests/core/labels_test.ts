import { encodeLabels } from "../../lib/core/labels.ts";
import { cc, QuantifyError } from "../../mod.ts";
import { assertEquals, assertThrows } from "../assert.ts";

Deno.test("text labels sort by code point, as in Python, and not by UTF-16 unit", () => {
  assertEquals(encodeLabels(["😀", "ｚ", "ab", "a"]).classes, ["a", "ab", "ｚ", "😀"]);
});

Deno.test("more groups than labels are refused", () => {
  const grouped = { labels: [0, 1], groups: ["Mon", "Tue", "Wed"] };
  assertThrows(() => cc.fit([0.1, 0.9], grouped), QuantifyError, "3 values for 2 rows");
});

Deno.test("training on one-hot rows admits predicted classes, weighted or not", () => {
  const fitted = cc.fit([[1, 0], [0, 1]], ["ham", "spam"]);
  assertEquals(fitted(["spam", "ham", "ham", "ham"]).prevalence, [0.75, 0.25]);
  assertEquals(fitted({ scores: ["spam", "ham"], weights: [1, 3] }).prevalence, [0.75, 0.25]);
});
