import * as q from "../../mod.ts";
import { createRandom, randomGamma } from "../../lib/core/random.ts";
import { normalize, sum } from "../../lib/core/statistics.ts";
import { logGamma } from "../../lib/primitives/distributions.ts";
import { amplitudeOf } from "../../lib/uncertainty/regions/amplitude.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch, assertThrows } from "../assert.ts";
import fixture from "../fixtures/quapy_regions.json" with { type: "json" };

const { confidenceEllipse } = q;
const GEOMETRIES = ["euclidean", "aitchison"] as const;

function dirichlet(concentration: number[], length: number, seed = 0) {
  const random = createRandom(seed);
  return Array.from(
    { length },
    () => normalize(concentration.map((own) => own && randomGamma(random, own))),
  );
}

Deno.test("both ellipses hold the shares that QuaPy's hold, and as much of the simplex", () => {
  for (const { draws, level, truths, holds, amplitude } of fixture.cases) {
    for (const geometry of GEOMETRIES) {
      const ellipse = confidenceEllipse(draws, { level, geometry });
      assertEquals(truths.map((truth) => Number(ellipse.contains(truth))), holds[geometry]);
      const expected = amplitude[geometry];
      assertAlmostEquals(ellipse.amplitude(), expected, 4 * Math.sqrt(expected / 1e4));
      const { low, high } = ellipse.bounds;
      assert(
        truths.filter(ellipse.contains).every((p) =>
          p.every((own, k) => low[k] <= own && own <= high[k])
        ),
      );
    }
  }
});

Deno.test("an ellipse holds its level of new draws, beside a rare class or an absent one", () => {
  for (const concentration of [[60, 40, 30], [1e9, 1e9, 50], [60, 0, 40, 30]]) {
    for (const geometry of GEOMETRIES) {
      const { contains } = confidenceEllipse(dirichlet(concentration, 1500), {
        geometry,
        level: 0.8,
      });
      assertAlmostEquals(
        dirichlet(concentration, 1500, 1).filter(contains).length / 1500,
        0.8,
        0.04,
      );
    }
  }
});

Deno.test("where the draws never vary, an ellipse is flat and not endless", () => {
  for (const geometry of GEOMETRIES) {
    const edge = confidenceEllipse(dirichlet([50, 0, 50], 100), { geometry });
    assertEquals([[0.5, 0, 0.5], [0.49, 0.02, 0.49], [0.1, 0, 0.9]].map(edge.contains), [
      true,
      false,
      false,
    ]);
    assertEquals(edge.amplitude(), 0);
    assertMatch(edge.warnings.join(), /same share of \[1\]/);
    const point = confidenceEllipse(Array(9).fill([1, 0, 0]), { geometry });
    assertEquals([[1, 0, 0], [0.99, 0.01, 0]].map(point.contains), [true, false]);
    assertMatch(Deno.inspect(point), /100.0% to 100.0%[^]*single point/);
    const twins = dirichlet([50, 50], 100).map(([first, rest]) => [first, rest / 2, rest / 2]);
    const line = confidenceEllipse(twins, { geometry });
    // A line has one degree of freedom, as two classes have.
    const pair = confidenceEllipse(dirichlet([50, 50], 100), { geometry });
    assertAlmostEquals(line.bounds.high[0], pair.bounds.high[0], 1e-6);
    assertEquals([[0.5, 0.25, 0.25], [0.5, 0.26, 0.24]].map(line.contains), [true, false]);
  }
});

Deno.test("draws of 0 do not stretch an ellipse over the simplex", () => {
  const draws = dirichlet([300, 200, 25], 400).map(([a, b, c]) =>
    normalize([a, b, c < 0.045 ? 0 : c - 0.04])
  );
  for (const geometry of GEOMETRIES) {
    const ellipse = confidenceEllipse(draws, { geometry });
    assertEquals([[0.6, 0.4, 0], [0.59, 0.4, 0.01], [0.48, 0.32, 0.2]].map(ellipse.contains), [
      true,
      true,
      false,
    ]);
    assertEquals(ellipse.bounds.low[2], 0);
    assertEquals(/no logarithm/.test(ellipse.warnings.join()), geometry === "aitchison");
  }
});

Deno.test("amplitudes are right also where they are tiny", () => {
  assertAlmostEquals(amplitudeOf({ low: [0.6, 0.1], high: [0.8, 0.3] }), 0.1);
  assertAlmostEquals(amplitudeOf({ low: [0, 0, 0], high: [0.34, 0.34, 0.34] }), 0.02 ** 2);
  assertEquals(amplitudeOf({ low: [0.4, 0.4, 0.4], high: [1, 1, 1] }), 0);
  // A box of side 0.02 about the centre cuts the simplex in a hexagon.
  const [low, high] = [-0.01, 0.01].map((step) => Array(3).fill(1 / 3 + step));
  assertAlmostEquals(amplitudeOf({ low, high }) / (1.5 * 0.02 ** 2), 1, 0.02);

  // Nine dimensions, each of variance 1 / 10 / 10,001, and a squared radius of 16.919.
  const logBall = 4.5 * Math.log(Math.PI * 16.919 / 100_010) - logGamma(5.5);
  const expected = Math.exp(logBall + logGamma(10)) / Math.sqrt(10);
  const draws = dirichlet(Array(10).fill(1000), 2000);
  for (const geometry of GEOMETRIES) {
    assertAlmostEquals(confidenceEllipse(draws, { geometry }).amplitude() / expected, 1, 0.15);
  }
});

Deno.test("the part of an ellipse beyond the simplex's edge has no amplitude", () => {
  const { contains, amplitude } = confidenceEllipse(dirichlet([9, 9, 9, 9, 9, 0.1], 500));
  const hits = dirichlet(Array(6).fill(1), 30_000, 1).filter(contains).length;
  assertAlmostEquals(amplitude() * 30_000, hits, 3 * Math.sqrt(hits));
});

Deno.test("an ellipse warns of too few draws, and of draws that are far from normal", () => {
  assertEquals(confidenceEllipse(dirichlet([50, 50, 50], 40)).warnings, []);
  assertMatch(confidenceEllipse(dirichlet([50, 50, 50], 39)).warnings[0], /at least 40/);
  const nearEdge = confidenceEllipse(dirichlet([50, 50, 1], 200), { geometry: "aitchison" });
  assertMatch(nearEdge.warnings[0], /draws of \[2\] reach down to about 0/);
  assertEquals(
    confidenceEllipse(dirichlet([50, 50, 9], 200), { geometry: "aitchison" }).warnings,
    [],
  );
  const sparse = dirichlet([99, 0.1, 0.1, 0.1], 1000);
  assertMatch(confidenceEllipse(sparse, { level: 0.99 }).warnings[0], /holds only/);
});

Deno.test("an estimate gives its ellipse its classes, level, assumption and warnings", () => {
  const labels = Array.from({ length: 90 }, (_, row) => "abc"[row % 3]);
  const classes = ["c", "b", "a", "never"];
  const methods = [
    q.bayesianCC.with({ level: 0.9, classes }),
    q.bootstrap(q.acc, { level: 0.9, classes, keepDraws: true, resamples: 60 }),
  ];
  for (const method of methods) {
    const estimate = method(labels, labels, labels.slice(0, 60));
    const ellipse = confidenceEllipse(estimate);
    assertEquals([ellipse.classes, ellipse.level, ellipse.assumes], [
      classes,
      0.9,
      estimate.assumes,
    ]);
    assertMatch(ellipse.warnings[0], /"never"/);
    assert(ellipse.contains(estimate) && !ellipse.contains([0.8, 0.1, 0.1, 0]));
    assertAlmostEquals(sum(ellipse.mean), 1);
    const { mean, high } = q.toRecords(ellipse)[1];
    assertEquals([mean, high], [ellipse.mean[1], ellipse.bounds.high[1]]);
    const reordered = { ...estimate, classes: classes.toSorted() };
    assertThrows(() => ellipse.contains(reordered), q.QuantifyError, "its classes are");
  }
  assertThrows(() => confidenceEllipse(q.cc(labels, labels, labels)), q.QuantifyError, "keepDraws");
});

Deno.test("bad draws and shares are refused", () => {
  const draws = dirichlet([5, 5, 5], 9);
  const refused = (run: () => unknown, part: string) => assertThrows(run, q.QuantifyError, part);
  refused(() => confidenceEllipse(draws.slice(0, 3)), "more draws than classes");
  refused(() => confidenceEllipse([...draws, [0.5, 0.5]]), "draws[9]");
  refused(() => confidenceEllipse([...draws, [0.5, NaN, 0.5]]), "draws[9]");
  refused(() => confidenceEllipse(null as never), "no draws");
  refused(() => confidenceEllipse(dirichlet(Array(201).fill(1), 2)), "the most is 200");
  refused(() => confidenceEllipse(draws, { level: 95 }), "level");
  refused(() => confidenceEllipse(draws).contains([0.5, 0.5]), "it has 2 shares");
});
