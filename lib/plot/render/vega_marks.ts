import type { Mark } from "vega";
import { QuantifyError, quote } from "../../core/errors.ts";
import type { Trace } from "../figure.ts";
import { plainLines } from "../markup.ts";
import { FONT, FONT_SIZES, INK } from "../style.ts";

/** One point of a trace, with the level from which its bar or fill rises. */
export interface Point {
  x: number | null;
  y: number | null;
  floor: number;
  text?: string;
}

/** Plotly's dashes, as lengths of line and gap. */
export const DASH_PATTERNS = { solid: [1, 0], dash: [7, 5], dot: [2, 3] };

/** The points of each trace of one panel. */
export function pointsOf(traces: Trace[], stacked: boolean): Point[][] {
  const tops = new Map<number | null, number>();
  return traces.map((trace, index) => {
    if (trace.type !== "bar" && trace.type !== "scatter") {
      throw new QuantifyError(`Cannot draw a trace of type ${quote(trace.type)} as SVG`);
    }
    return trace.x.map((x, at) => {
      const y = trace.y[at];
      const text = trace.text && plainLines(trace.text[at]).join(" ");
      if (trace.fill === "tonexty") return { x, y, floor: traces[index - 1]?.y[at] ?? 0 };
      if (trace.type !== "bar" || !stacked) return { x, y, floor: 0, text };
      const floor = tops.get(x) ?? 0;
      tops.set(x, floor + (y ?? 0));
      return { x, y: floor + (y ?? 0), floor };
    });
  });
}

function constants(values: Record<string, unknown>) {
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([name, value]) => [name, { value }]));
}

/** The marks that draw a trace from the data set `source`. */
export function marksOf(trace: Trace, source: string): Mark[] {
  const { type, mode = "lines", line = {}, marker = {}, width = 0.8 } = trace;
  const [x, y] = [{ scale: "x", field: "x" }, { scale: "y", field: "y" }];
  const floor = { scale: "y", field: "floor" };
  const defined = { signal: "isValid(datum.x) && isValid(datum.y)" };
  const interpolate = line.shape === "hv" ? "step-after" : "linear";
  const mark = (type: string, channels: object, look: Record<string, unknown>) =>
    ({
      type,
      from: { data: source },
      aria: false,
      clip: type !== "text" && (type !== "symbol" || trace.cliponaxis !== false),
      encode: { enter: { ...channels, ...constants(look) } },
    }) as Mark;
  const paint = {
    fill: marker.color ?? INK,
    opacity: marker.opacity,
    stroke: marker.line?.color,
    strokeWidth: marker.line?.width,
  };
  if (type === "bar") {
    const side = (sign: number) => ({ scale: "x", signal: `datum.x + ${sign * width / 2}` });
    return [mark("rect", { x: side(-1), x2: side(1), y, y2: floor }, paint)];
  }
  const marks: Mark[] = [];
  if (trace.fill) {
    marks.push(mark("area", { x, y, y2: floor, defined }, { fill: trace.fillcolor, interpolate }));
  }
  if (mode.includes("lines") && line.width !== 0) {
    const strokeDash = line.dash && line.dash !== "solid" ? DASH_PATTERNS[line.dash] : undefined;
    const stroke = { stroke: line.color ?? INK, strokeWidth: line.width ?? 2, strokeDash };
    marks.push(mark("line", { x, y, defined }, { ...stroke, interpolate, strokeJoin: "round" }));
  }
  if (mode.includes("markers")) {
    // Vega sizes a symbol by the box around it, and Plotly by its area.
    const area = (marker.size ?? 6) ** 2 * (marker.symbol === "diamond" ? 1.7 : 1);
    const size = { signal: `${defined.signal} ? ${area} : 0` };
    marks.push(mark("symbol", { x, y, size }, { ...paint, shape: marker.symbol }));
  }
  if (mode === "text") {
    const look = {
      fill: INK,
      font: FONT,
      fontSize: FONT_SIZES.text,
      align: "center",
      baseline: "middle",
    };
    marks.push(mark("text", { x, y, text: { field: "text" } }, look));
  }
  return marks;
}
