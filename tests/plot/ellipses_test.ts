import { confidenceEllipse, QuantifyError } from "../../mod.ts";
import { sharesAt } from "../../lib/plot/figures/methods/simplex.ts";
import { plotEllipses } from "../../lib/plot/mod.ts";
import { assert, assertAllClose, assertEquals, assertThrows } from "../assert.ts";
import fixture from "../fixtures/quapy_regions.json" with { type: "json" };
import { traceNamed } from "./helpers.ts";

const [pairs, triples] = fixture.cases.map(({ draws }) => draws);

Deno.test("the outline is the ellipse's boundary, cut at the simplex's edge", () => {
  for (const geometry of ["euclidean", "aitchison"] as const) {
    const ellipse = confidenceEllipse(triples, { geometry });
    const { x, y } = traceNamed(plotEllipses(ellipse), "ellipse, 95%");
    assertEquals([Math.min(...y) === 0, Math.min(...y) >= 0], [geometry === "euclidean", true]);
    x.forEach((_, at) => {
      const scaled = (factor: number) =>
        sharesAt(x[at], y[at]).map((share, k) => share + factor * (share - ellipse.mean[k]));
      assert(ellipse.contains(scaled(-0.01)));
      assert(y[at] < 0.003 || !ellipse.contains(scaled(0.01)));
    });
  }
});

Deno.test("the right panel enlarges the dotted triangle, which holds the truth", () => {
  const figure = plotEllipses(confidenceEllipse(triples, { level: 0.3 }), {
    truth: [0.2, 0.3, 0.5],
  });
  const [left, right] = figure.data.filter(({ name }) => name === "truth") as {
    x: number[];
    y: number[];
  }[];
  const { x, y } = figure.data.find(({ line }) => line?.dash === "dot") as typeof left;
  const side = x[1] - x[0];
  assert(side < 0.7 && right.y[0] < Math.sqrt(3) / 2);
  assertAllClose(
    [x[0] + side * right.x[0], y[0] + side * right.y[0]],
    [left.x[0], left.y[0]],
    1e-4,
  );
  assertAllClose(sharesAt(left.x[0], left.y[0]), [0.2, 0.3, 0.5], 1e-4);
});

Deno.test("an ellipse that is a point or a line is drawn, and other input is refused", () => {
  for (const draws of [Array(9).fill([0, 1, 0]), pairs.map((pair) => [...pair, 0])]) {
    const { data } = plotEllipses(confidenceEllipse(draws));
    assert(data.every(({ x, y }) => x.length > 0 && !x.includes(null) && !y.includes(null)));
  }
  const ellipse = confidenceEllipse(triples);
  assertThrows(() => plotEllipses(confidenceEllipse(pairs)), QuantifyError, "it takes three");
  assertThrows(() => plotEllipses({ triples } as never), QuantifyError, "confidenceEllipse");
  const other = { ...ellipse, classes: [2, 1, 0] };
  assertThrows(() => plotEllipses({ ellipse, other }), QuantifyError, '"other" has the classes');
});
