import type { Trace } from "../figure.ts";
import { literal, shortName } from "../markup.ts";
import { INK, MUTED, PAPER } from "../style.ts";

type Coordinates = ArrayLike<number | null>;

/** Five digits are finer than a pixel, and keep a notebook with many slider steps small. */
function compact(values: Coordinates): (number | null)[] {
  return Array.from(values, (value) => {
    if (!Number.isFinite(value)) return null;
    return Math.abs(value!) < 1 ? +value!.toPrecision(5) : +value!.toFixed(4);
  });
}

/**
 * A line, unless `look` says otherwise. `name` is plain text; without one it has no legend entry.
 */
export function line(
  name: string | undefined,
  x: Coordinates,
  y: Coordinates,
  look: Partial<Trace>,
): Trace {
  const entry = name === undefined
    ? { name: "", showlegend: false }
    : { name: literal(shortName(name)), showlegend: true };
  return { type: "scatter", mode: "lines", ...entry, x: compact(x), y: compact(y), ...look };
}

/** Markers, whole also on the panel's edge. */
export const points: typeof line = (name, x, y, look) =>
  line(name, x, y, { mode: "markers", cliponaxis: false, ...look });

/** A histogram on [0, 1]. */
export function bars(name: string, heights: ArrayLike<number>, color: string): Trace {
  const width = 1 / heights.length;
  const centers = Array.from(heights, (_, bin) => (bin + 0.5) * width);
  const { mode: _, ...trace } = line(name, centers, heights, {});
  return { ...trace, type: "bar", width, marker: { color, line: { color: PAPER, width: 0.5 } } };
}

/** The outline of a histogram on [0, 1]. */
export function outline(name: string, heights: ArrayLike<number>, color = INK): Trace {
  const steps = [...Array.from(heights), heights[heights.length - 1]];
  return line(name, evenly(heights.length), steps, { line: { color, width: 2, shape: "hv" } });
}

/** A dashed line to compare with. */
export function guide(
  name: string | undefined,
  x: Coordinates,
  y: Coordinates,
  color = MUTED,
): Trace {
  return line(name, x, y, { line: { color, width: 1.5, dash: "dash" }, hoverinfo: "skip" });
}

/** The marker of an answer. */
export function spot(
  name: string | undefined,
  x: number,
  y: number,
  color: string,
  symbol: "circle" | "diamond" = "circle",
): Trace {
  const marker = { color, size: 11, symbol, line: { color: PAPER, width: 1 } };
  return points(name, [x], [y], { marker });
}

/** The same traces, in the second panel. */
export function onRight(traces: Trace[]): Trace[] {
  return traces.map((trace) => ({ ...trace, xaxis: "x2", yaxis: "y2" }));
}

/** The ends of `steps` equal steps from 0 to 1. */
export function evenly(steps: number): number[] {
  return Array.from({ length: steps + 1 }, (_, step) => step / steps);
}
