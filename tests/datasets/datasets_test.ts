import { sum } from "../../lib/core/statistics.ts";
import { loadBreastCancer, loadDigits, loadWine } from "../../mod.ts";
import { assertAlmostEquals, assertEquals } from "../assert.ts";

// The counts and the sums of all values are those of scikit-learn's copies.
const expected = [
  {
    load: loadBreastCancer,
    width: 30,
    total: 1056474.4596356,
    counts: { benign: 357, malignant: 212 },
  },
  {
    load: loadWine,
    width: 13,
    total: 159975.295999,
    counts: { "cultivar 1": 59, "cultivar 2": 71, "cultivar 3": 48 },
  },
  {
    load: loadDigits,
    width: 64,
    total: 561718,
    counts: { ...[178, 182, 177, 183, 181, 182, 181, 179, 174, 180] },
  },
];

for (const { load, width, total, counts } of expected) {
  Deno.test(`${load.name} gives a fresh copy of its table`, { permissions: "none" }, async () => {
    const spoilt = await load();
    spoilt.features[0].fill(0);
    spoilt.featureNames.pop();

    const { features, labels, featureNames } = await load();
    assertEquals([...new Set([featureNames, ...features].map((row) => row.length))], [width]);
    assertAlmostEquals(sum(features.flat()), total, 1e-6);
    const groups = Object.entries(Object.groupBy<string, unknown>(labels, String));
    assertEquals<object>(Object.fromEntries(groups.map(([k, rows]) => [k, rows!.length])), counts);
  });
}

Deno.test("each value stands under its name, and each row beside its label", async () => {
  const firstRows = [
    [await loadBreastCancer(), "malignant", [0, "mean radius", 17.99]],
    [await loadWine(), "cultivar 1", [12, "proline", 1065]],
  ] as const;
  for (const [{ features, labels, featureNames }, label, [at, name, value]] of firstRows) {
    assertEquals([labels[0], featureNames[at], features[0][at]], [label, name, value]);
  }
  const digits = await loadDigits();
  assertEquals(digits.labels.slice(0, 3), [0, 1, 2]);
  assertEquals(digits.features[0].slice(0, 8), [0, 0, 5, 13, 9, 1, 0, 0]);
});
