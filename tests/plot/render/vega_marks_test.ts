import type { Trace } from "../../../lib/plot/mod.ts";
import { marksOf, pointsOf } from "../../../lib/plot/render/vega_marks.ts";
import { assertEquals } from "../../assert.ts";

const spans = (traces: Trace[], stacked: boolean) =>
  pointsOf(traces, stacked).map(([{ floor, y }]) => [floor, y]);

Deno.test("a stacked bar stands on all the bars before it", () => {
  const bars = [1, 2, 4].map((y): Trace => ({ type: "bar", x: [0], y: [y] }));
  assertEquals(spans(bars, true), [[0, 1], [1, 3], [3, 7]]);
  assertEquals(spans(bars, false), [[0, 1], [0, 2], [0, 4]]);
});

Deno.test("a band is filled from the trace before it", () => {
  const low: Trace = { type: "scatter", x: [0], y: [0.2] };
  assertEquals(spans([low, { ...low, y: [0.5], fill: "tonexty" }], false)[1], [0.2, 0.5]);
});

Deno.test("a step holds its value until the next point, as Plotly's does", () => {
  const [line] = marksOf({ type: "scatter", x: [0, 1], y: [0, 1], line: { shape: "hv" } }, "a");
  assertEquals<unknown>(Object(line.encode?.enter).interpolate, { value: "step-after" });
});
