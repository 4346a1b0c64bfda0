import {
  dys,
  hdy,
  kde,
  kdeyCS,
  kdeyHD,
  kdeyML,
  moss,
  quadapt,
  QuantifyError,
  smm,
  sord,
} from "../../mod.ts";
import {
  type Figure,
  plotCumulative,
  plotDensities,
  plotDistance,
  plotMeans,
  plotMixture,
  plotMoss,
  plotQuadapt,
  plotScores,
  plotSimplex,
  toSvg,
} from "../../lib/plot/mod.ts";
import {
  assert,
  assertAllClose,
  assertAlmostEquals,
  assertEquals,
  assertStringIncludes,
  assertThrows,
} from "../assert.ts";
import { movedTo, sliderOf, traceNamed } from "./helpers.ts";

const training = moss(400, 0.5, 0.35, { seed: 1 });
const labels = training.labels.map((label) => label === 1 ? "spam" : "ham");
const test = moss(200, 0.7, 0.35, { seed: 2 }).scores;
const problem = [training.scores, labels, test] as const;
const TWO_CLASS = [
  plotMixture,
  plotDistance,
  plotMeans,
  plotCumulative,
  plotDensities,
  plotQuadapt,
];

/** Three classes, each leaning toward its own column. */
function threeClasses(counts: number[]) {
  const rows = counts.flatMap((count, k) =>
    moss(count, 1, 0.4, { seed: count + k }).scores.map((own, row) => {
      const others = [(row % 5) / 4, 1 - (row % 5) / 4].map((part) => part * (1 - own));
      return { label: "abc"[k], scores: others.toSpliced(k, 0, own) };
    })
  );
  return { scores: rows.map((row) => row.scores), labels: rows.map((row) => row.label) };
}
const three = threeClasses([60, 60, 60]);
const threeTest = threeClasses([20, 30, 50]).scores;

const total = (values: number[]) => values.reduce((sum, value) => sum + value);

/** The marker in the right panel, which is drawn last. */
function marked({ data }: Figure): number[] {
  const { x, y } = data.at(-1)!;
  return [x[0]!, y[0]!];
}

Deno.test("each α slider starts on its method's answer and distance, at the curve's floor", () => {
  const cases = [
    [plotMixture(...problem), hdy(...problem, { bins: 10 })],
    [plotMixture(...problem, { bins: 6, measure: "topsoe" }), dys(...problem, { bins: 6 })],
    [plotCumulative(...problem), sord(...problem)],
    [plotMeans(...problem), smm(...problem)],
  ] as const;
  for (const [figure, { prevalence, distance = 0 }] of cases) {
    const [alpha, height] = marked(figure);
    assertAlmostEquals(alpha, prevalence[1], 5e-4);
    assertAlmostEquals(height, distance, 1e-5);
    assertEquals(Math.min(...figure.data.at(-2)!.y as number[]), height);
    const { active, steps } = sliderOf(figure);
    assertEquals(+steps[active].label, +prevalence[1].toFixed(3));
  }
});

Deno.test("a slider can start away from the answer, which stays one of its steps", () => {
  for (const draw of [plotMixture, plotCumulative, plotMeans]) {
    const [usual, figure] = [draw(...problem), draw(...problem, { start: 0.125 })];
    assertEquals(marked(figure)[0], 0.125);
    const { active, steps } = sliderOf(usual);
    assertEquals(marked(movedTo(figure, steps[active].label)), marked(usual));
  }
  assertEquals(marked(plotQuadapt(...problem, { start: 0.9 }))[0], 0.9);
});

Deno.test("dragging α shares the bars out between the classes, on an axis that holds still", () => {
  const figure = plotMixture(...problem);
  for (const alpha of [0, 0.2, 1]) {
    const moved = movedTo(figure, String(alpha));
    assertAlmostEquals(total(traceNamed(moved, "α × spam").y), alpha, 1e-4);
    assertAlmostEquals(total(traceNamed(moved, "(1 − α) × ham").y), 1 - alpha, 1e-4);
    assertEquals(marked(moved)[0], alpha);
    assertEquals(moved.layout.yaxis, figure.layout.yaxis);
  }
});

Deno.test("plotDistance marks the minimum that HDy finds for each bin count", () => {
  const bins = [10, 40];
  const dots = plotDistance(...problem, { bins }).data.filter(({ mode }) => mode === "markers");
  const { alphas, distances } = hdy(...problem, { bins }).details;
  assertAllClose(dots.map(({ x }) => x[0]!), alphas!, 1e-5);
  assertAllClose(dots.map(({ y }) => y[0]!), distances!, 1e-5);
});

Deno.test("cumulative curves run from 0 to 1, also with scores of exactly 0 and 1", () => {
  const { y } = traceNamed(
    plotCumulative([0, 0.2, 1, 1], [0, 0, 1, 1], [0, 0.5, 1, 1]),
    "test sample",
  );
  assertEquals([y[0], y[25], y[75], y[100]], [0, 0.25, 0.5, 1]);
});

Deno.test("the bandwidth slider shows each KDEy's own estimates", () => {
  for (const quantifier of [kdeyML, kdeyHD.with({ kernel: "epanechnikov" }), kdeyCS]) {
    const figure = plotDensities(...problem, { quantifier, bandwidths: [0.3, 0.05] });
    for (const bandwidth of [0.05, 0.3]) {
      const expected = quantifier(...problem, { bandwidth }).prevalence[1];
      assertAlmostEquals(marked(movedTo(figure, String(bandwidth)))[1], expected, 1e-5);
    }
  }
});

Deno.test("the bandwidth slider starts on the quantifier's own", () => {
  const { active, steps } = sliderOf(
    plotDensities(...problem, { quantifier: kdeyML.with({ bandwidth: 0.04 }) }),
  );
  assertEquals(steps[active].label, "0.04");
});

Deno.test("the bandwidth's axis has round ticks, on a log scale", () => {
  const axisOf = (bandwidths: number[]) => plotDensities(...problem, { bandwidths }).layout.xaxis2!;
  assertEquals(axisOf([0.01, 0.5]).ticktext, ["0.01", "0.03", "0.1", "0.3"]);
  assertEquals(axisOf([0.01, 1]).tickvals, [-2, -1, 0]);
  assertEquals(axisOf([0.04, 0.07]).ticktext, ["0.04", "0.07"]);
});

Deno.test("a drawn density is KDEy's along the line of scores, and integrates to 1", () => {
  const draw = (kernel: "gaussian" | "linear" | "exponential") => {
    const options = { quantifier: kdeyML.with({ kernel }), bandwidths: [0.05] };
    return traceNamed(plotDensities([0.3, 0.7], [0, 1], [0.5], options), "test sample").y;
  };
  // Two coordinates move with the score, which narrows the kernel by √2.
  assertAlmostEquals(draw("gaussian")[100], 1 / (0.05 * Math.sqrt(Math.PI)), 1e-3);
  for (const kernel of ["linear", "exponential"] as const) {
    assertAlmostEquals(total(draw(kernel)) / 200, 1, 0.01);
  }
});

Deno.test("plotQuadapt starts on QuaDapt's choice, among its distances", () => {
  const quantifier = quadapt.with({ mergingFactors: [0.1, 0.35, 0.6], measure: "sord" });
  const { details, prevalence } = quantifier(...problem);
  const figure = plotQuadapt(...problem, { quantifier });
  assertEquals(marked(figure)[0], details.mergingFactor);
  assertAllClose(figure.data.at(-2)!.y as number[], details.distances!, 1e-5);
  assertAlmostEquals(total(traceNamed(figure, "α × spam").y), prevalence[1], 1e-4);
});

Deno.test("plotMoss draws MoSS's distribution at each merging factor", () => {
  const figure = plotMoss({ mergingFactors: [0.25, 0.5, 1] });
  for (const m of [0.25, 0.5, 1]) {
    const lowerHalf = traceNamed(movedTo(figure, String(m)), "positive").y.slice(0, 10);
    assertAlmostEquals(total(lowerHalf), 0.5 ** (1 / m), 1e-3);
  }
});

Deno.test("plotScores draws each class's own histogram", () => {
  const figure = plotScores([0.1, 0.2, 0.6, 0.9], ["a", "a", "a", "b"], { bins: 2 });
  assertAllClose(traceNamed(figure, "a").y, [2 / 3, 1 / 3, 1 / 3], 1e-5);
  const rows = [[0.9, 0.1, 0], [0.5, 0.2, 0.3], [0, 0, 1]];
  assertEquals(traceNamed(plotScores(rows, [7, 8, 9], { bins: 2 }), "class 8").y, [1, 0, 0]);
});

Deno.test("plotSimplex marks KDEy-ML's estimate, inside rings of equal likelihood", () => {
  const figure = plotSimplex(three.scores, three.labels, threeTest, { bandwidth: 0.15 });
  const { prevalence, distance } = kdeyML(three.scores, three.labels, threeTest, {
    bandwidth: 0.15,
  });
  const sharesAt = (x: number, y: number) => {
    const top = y / Math.sin(Math.PI / 3);
    return [1 - x - top / 2, x - top / 2, top];
  };
  assertAllClose(sharesAt(...marked(figure) as [number, number]), prevalence, 1e-4);

  const densities = ["a", "b", "c"].map((label) =>
    kde(three.scores.filter((_, row) => three.labels[row] === label), { bandwidth: 0.15 }).density(
      threeTest,
    )
  );
  const ring = figure.data.at(-4)!;
  for (const at of [0, 13, 33]) {
    const shares = sharesAt(ring.x[at]!, ring.y[at]!);
    const logs = threeTest.map((_, row) =>
      Math.log(total(shares.map((share, k) => share * densities[k][row])))
    );
    assertAlmostEquals(-distance! * threeTest.length - total(logs), Math.LN10, 0.05);
  }
});

Deno.test("weighted test scores draw as repeated ones", () => {
  for (const draw of [plotMixture, plotCumulative, plotMeans]) {
    const weighted = draw(training.scores, labels, { scores: [0.2, 0.9], weights: [1, 3] });
    const repeated = draw(training.scores, labels, [0.2, 0.9, 0.9, 0.9]);
    const [first, second] = [weighted, repeated].map(({ data }) =>
      data.flatMap(({ x, y }) => [...x, ...y] as number[])
    );
    assertAllClose(first, second, 1e-9);
  }
});

Deno.test("positive picks the class that is drawn, of two or of more", () => {
  const flipped = (scores: number[]) => scores.map((score) => 1 - score);
  const ham = plotMeans(flipped(training.scores), labels, flipped(test), {
    positive: "ham",
    truth: [0.3, 0.7],
  });
  assertAlmostEquals(marked(ham)[0], smm(...problem).byClass.ham, 5e-4);
  assertEquals(traceNamed(ham, "truth").x, [0.3, 0.3]);

  const b = plotCumulative(three.scores, three.labels, threeTest, { positive: "b" });
  const { parts } = sord(three.scores, three.labels, threeTest).details;
  assertAlmostEquals(marked(b)[0], parts![1].alpha!, 5e-4);
  assertStringIncludes(b.layout.xaxis.title!.text, "score for b");
});

Deno.test("a figure follows the classes and positive of the quantifier that it is given", () => {
  const flipped = [training.scores.map((s) => 1 - s), labels, test.map((s) => 1 - s)] as const;
  const quantifier = kdeyML.with({ positive: "ham" });
  const figure = plotDensities(...flipped, { quantifier, bandwidths: [0.1] });
  assertAlmostEquals(marked(figure)[1], quantifier(...flipped).byClass.ham, 1e-5);

  const adapted = quadapt.with({ quantifier: dys.with({ positive: "ham" }) });
  const bars = traceNamed(plotQuadapt(...flipped, { quantifier: adapted }), "α × ham").y;
  assertAlmostEquals(total(bars), adapted(...flipped).byClass.ham, 1e-4);
});

Deno.test("scores that tell nothing still draw, and the figure passes on the warning", async () => {
  for (const draw of TWO_CLASS) {
    const figure = draw([0.5, 0.5, 0.5, 0.5], [0, 0, 1, 1], [0.5]);
    assert(!/NaN|undefined|Infinity/.test(JSON.stringify(figure) + await toSvg(figure)), draw.name);
    assertStringIncludes(figure.layout.title.text, "has warnings", draw.name);
  }
});

Deno.test("bad input to a figure is refused with its cause", () => {
  const refuses = (run: () => unknown, part: string) => assertThrows(run, QuantifyError, part);
  for (const draw of TWO_CLASS) {
    refuses(() => draw(training.scores, labels, [0.5, NaN]), "scoresTest: row 1");
    refuses(() => draw(...problem, { colour: "red" } as never), 'Unknown option "colour"');
    refuses(() => draw(...problem, { truth: [1] }), "1 share for 2 classes");
    refuses(() => draw(three.scores, three.labels, threeTest), "option positive");
    refuses(() => draw(three.scores, three.labels, threeTest, { positive: "z" }), '"z" is not in');
  }
  refuses(() => plotSimplex(...problem), "it takes three");
  refuses(
    () => plotSimplex(threeTest.slice(0, 2), ["a", "b"], threeTest, { classes: ["a", "b", "c"] }),
    'no row is "c"',
  );
  refuses(() => plotDensities(...problem, { quantifier: hdy }), "kdeyML, kdeyHD or kdeyCS");
  const quantifier = kdeyML.with({ geometry: "aitchison" });
  refuses(() => plotDensities(...problem, { quantifier }), "Aitchison geometry");
  refuses(() => plotQuadapt(...problem, { quantifier: hdy }), "quadapt.with");
});
