import { QuantifyError } from "../../mod.ts";
import { type Figure, plotLines, plotMoss, withSlider } from "../../lib/plot/mod.ts";
import { assertEquals, assertThrows } from "../assert.ts";
import { movedTo, sliderOf } from "./helpers.ts";

const x = [0, 1, 2];

function draw(power: number): Figure {
  const series = { still: x, moving: x.map((value) => value ** power) };
  return plotLines(x, series, {
    title: `power ${power}`,
    yRange: power === 3 ? [0, 9] : undefined,
  });
}

Deno.test("from any step, each step gives the figure that was drawn for its value", () => {
  const figure = withSlider("power", [1, 2, 3], draw);
  for (const [from, to] of [[1, 3], [3, 1], [3, 2]]) {
    const { data, layout } = movedTo(movedTo(figure, String(from)), String(to));
    const expected = draw(to);
    assertEquals([data, layout.title, layout.yaxis], [
      expected.data,
      expected.layout.title,
      expected.layout.yaxis,
    ]);
  }
});

Deno.test("a step carries only what moves", () => {
  const { steps } = sliderOf(withSlider("power", [1, 2], draw));
  assertEquals(steps[1].args, [{ y: [[0, 1, 4]] }, { "title.text": "power 2" }, [1]]);
});

Deno.test("the slider starts in the middle, or where it is told to", () => {
  assertEquals(withSlider("power", [1, 2, 3], draw).data, draw(2).data);
  const figure = withSlider("power", [1, 2, 3], draw, { start: 3 });
  assertEquals([figure.data, sliderOf(figure).active], [draw(3).data, 2]);
});

Deno.test("a new slider takes the place of a figure's own", () => {
  const inner = (m: number) => plotMoss({ mergingFactors: [m] });
  const figure = withSlider("m", [0.1 + 0.2, 0.5], inner);
  assertEquals(sliderOf(figure).steps.map(({ label }) => label), ["0.3", "0.5"]);
  assertEquals(figure.layout.height, inner(0.5).layout.height);
});

Deno.test("a slider that cannot work is refused", () => {
  const refuses = (run: () => unknown, part: string) => assertThrows(run, QuantifyError, part);
  const growing = (count: number) => count === 1 ? plotLines(x, { x }) : draw(1);
  refuses(() => withSlider("count", [1, 2], growing), "1 at 1 but 2 at 2");
  refuses(() => withSlider("power", [], draw), "values");
  refuses(() => withSlider<number>("power", [1], draw, { start: 5 }), "start the slider at 5");
  refuses(() => withSlider("power", [1], (() => Promise.resolve(draw(1))) as never), "a promise");
  refuses(() => withSlider("power", [1], draw(1) as never), "must be a function");
});
