import seedrandom from "seedrandom";
import { createRandom, randomGamma, randomNormal, shuffle } from "../../lib/core/random.ts";
import { assertAlmostEquals, assertEquals, assertNotEquals } from "../assert.ts";

const draws = (draw: () => number, count = 20_000) => Array.from({ length: count }, () => draw());
const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;

Deno.test("the numbers are seedrandom's, with a sequence for each stream", () => {
  assertEquals(draws(createRandom(7, "tree", 3), 1000), draws(seedrandom.alea("7/tree/3"), 1000));
  assertEquals(createRandom(7, "tree", 3)(), 0.15485823969356716);
  assertNotEquals(createRandom(7, "tree", 3)(), createRandom(7, "tree", 4)());
});

Deno.test("normal and gamma draws have the right mean and variance", () => {
  const random = createRandom(0);
  const cases: [() => number, number, number][] = [
    [() => randomNormal(random), 0, 1],
    [() => randomGamma(random, 0.5), 0.5, 0.5],
    [() => randomGamma(random, 3), 3, 3],
  ];
  for (const [draw, centre, variance] of cases) {
    const values = draws(draw);
    assertAlmostEquals(mean(values), centre, 0.04);
    assertAlmostEquals(
      mean(values.map((value) => (value - centre) ** 2)),
      variance,
      0.08 * variance,
    );
  }
});

Deno.test("a shuffle puts an item anywhere with the same chance", () => {
  const random = createRandom(0);
  const places = draws(() => shuffle([0, 1, 2], random).indexOf(0));
  for (const place of [0, 1, 2]) {
    assertAlmostEquals(mean(places.map((own) => +(own === place))), 1 / 3, 0.015);
  }
});
