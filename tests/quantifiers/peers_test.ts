// The values come from bench/peers/make_fixtures.py.
import { type QuantifierDescription, quantifierFrom } from "../../mod.ts";
import { builtInQuantifiers } from "../../lib/models/registry.ts";
import { assertAllClose, assertEquals } from "../assert.ts";
import fixture from "../fixtures/peers.json" with { type: "json" };

/** What the peer's own way of solving leaves open. Closed forms agree to round-off. */
const TOLERANCE: Record<string, number> = {
  // Grids of 0.01 or 1/99.
  hdy: 0.006,
  sord: 0.006,
  hdx: 0.006,
  // Searches that stop early.
  dys: 1e-5,
  kdeyML: 1e-3,
  kdeyCS: 1e-3,
  acc: 1e-4,
  pacc: 1e-4,
  fm: 1e-4,
  dmy: 2e-3,
  edy: 1e-5,
  edx: 1e-5,
  kmm: 1e-5,
  emq: 5e-3,
  // Random draws.
  kdeyHD: 0.015,
  quadapt: 0.03,
  ensemble: 0.04,
  // Two thresholds are equally near a rate of 0.5, and QuaPy takes either.
  t50: 0.01,
};

// mlquantify tries a grid of thresholds, where the paper and QuaPy try every training score.
const THRESHOLD_FAMILY = ["tx", "tmax", "t50", "ms", "ms2"];
const comparable = fixture.estimates.filter(({ quantifier, peer }) =>
  peer !== "mlquantify" || !THRESHOLD_FAMILY.includes(quantifier.name)
);

for (const [name, rows] of Map.groupBy(comparable, ({ quantifier }) => quantifier.name)) {
  Deno.test(`${name} agrees with its peers`, () => {
    for (const { quantifier: description, data, peer, prevalence } of rows) {
      const problem = fixture.problems[data as keyof typeof fixture.problems];
      const quantifier = quantifierFrom(description as QuantifierDescription);
      const [train, test] = problem[quantifier.input];
      // Of two columns QuaPy's DMy bins the first, which matters for scores on a bin's edge.
      const options = name === "dmy" && prevalence.length === 2 ? { positive: 0 } : {};
      const ours = quantifier(train, problem.labels, test, options).prevalence;
      const context = `${peer} on ${data} with ${JSON.stringify(description.options)}`;
      assertAllClose(ours, prevalence, TOLERANCE[name] ?? 1e-12, context);
    }
  });
}

Deno.test("every published method has a peer's value", () => {
  const checked = new Set(comparable.map(({ quantifier }) => quantifier.name));
  const unchecked = [...builtInQuantifiers.keys()].filter((name) => !checked.has(name));
  const ours = ["auto", "backtested", "driftAware", "medianEnsemble", "bootstrap"];
  // These are held to exact integrals or to their definitions, in tests of their own.
  const defined = ["bayesianCC", "bayesianKdey", "bayesianEmq", "leip", "bbse", "rlls", "readMe"];
  assertEquals(unchecked.filter((name) => !defined.includes(name)), ours);
});

Deno.test("hdy with step 0.01 gives the published grid's answer", () => {
  const onGrid = comparable.filter(({ quantifier }) => "step" in quantifier.options);
  assertEquals(onGrid.length, 2);
  for (const { quantifier, data, prevalence } of onGrid) {
    const { scores: [train, test], labels } = fixture.problems[data as "cancer"];
    assertAllClose(quantifierFrom(quantifier)(train, labels, test).prevalence, prevalence, 1e-12);
  }
});
