import { createRandom } from "../../lib/core/random.ts";
import { readMe } from "../../mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch } from "../assert.ts";

function documents(counts: number[], seed: number) {
  const random = createRandom(seed);
  const labels = counts.flatMap((count, k) => new Array<number>(count).fill(k));
  const words = (label: number) =>
    Array.from({ length: 40 }, (_, word) => Number(random() < (word % 2 === label ? 0.3 : 0.15)));
  return { features: labels.map(words), labels };
}

Deno.test("readMe warns where sparse patterns bias it, and not where they are common", () => {
  const { features, labels } = documents([500, 500], 1);
  const test = documents([900, 100], 2).features;
  const [sparse, dense] = [15, 4].map((subsetSize) =>
    readMe(features, labels, test, { subsetSize, subsets: 30 })
  );
  assert(sparse.prevalence[0] < 0.8);
  assertMatch(sparse.warnings.join(), /Too few training rows share each pattern/);
  assertAlmostEquals(dense.prevalence[0], 0.9, 0.06);
  assertEquals(dense.warnings, []);
});
