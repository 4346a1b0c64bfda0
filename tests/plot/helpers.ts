import type { MediaBundle } from "../../lib/display/display.ts";
import type { Figure, Trace } from "../../lib/plot/mod.ts";
import { assert } from "../assert.ts";

/** A name that would run a script, or be typeset, if it were not escaped. */
export const HOSTILE = "<img src=x onerror=alert(1)>$a$&";

/** What the kernel would publish for a value. */
export async function outputOf(value: object): Promise<MediaBundle> {
  return await (value as Record<symbol, () => MediaBundle>)[Symbol.for("Jupyter.display")]();
}

/** What a reader sees of HTML or SVG. */
export function visibleText(markup: string): string {
  const named: Record<string, string> = { amp: "&", lt: "<", gt: ">" };
  return markup.replace(/<[^>]*>/g, "").replace(
    /&(?:#(\d+)|(\w+));/g,
    (_, code, name) => code ? String.fromCharCode(+code) : named[name],
  );
}

/** The trace with this entry in the legend. */
export function traceNamed({ data }: Figure, name: string): { x: number[]; y: number[] } & Trace {
  const trace = data.find((trace) => trace.name === name);
  assert(trace, `No trace is named ${name}: ${data.map((trace) => trace.name)}`);
  return trace as never;
}

interface Slider {
  active: number;
  steps: { label: string; args: [Record<string, unknown[]>, Record<string, unknown>, number[]] }[];
}

/** A figure's slider. */
export function sliderOf({ layout }: Figure): Slider {
  return (layout.sliders as Slider[])[0];
}

function setPath(target: object, path: string, value: unknown): void {
  const names = path.split(".");
  const last = names.pop()!;
  const owner = names.reduce(
    (at, name) => (at[name] ??= {}) as never,
    target as Record<string, unknown>,
  );
  if (value === null) delete owner[last];
  else owner[last] = value;
}

/** The figure after its slider is moved, by the rules of `Plotly.update`. */
export function movedTo(figure: Figure, label: string): Figure {
  const moved = structuredClone(figure);
  const step = sliderOf(figure).steps.find((step) => step.label === label);
  assert(step, `The slider has no step ${label}`);
  const [style, layout, traces] = step.args;
  for (const [path, values] of Object.entries(style)) {
    traces.forEach((index, at) => setPath(moved.data[index], path, values[at]));
  }
  for (const [path, value] of Object.entries(layout)) setPath(moved.layout, path, value);
  return moved;
}
