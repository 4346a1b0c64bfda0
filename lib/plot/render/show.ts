import { checkFigure } from "../check_figure.ts";
import type { Figure, Layout } from "../figure.ts";
import { VIEWER } from "../figures/frame.ts";

const WRAPPED_LEGEND = 40;
const WIDER_GAP = 0.05;

/** nodeplotlib deals figures out in cards, which can be narrow: take their width, and make room. */
function forCard({ width: _, ...layout }: Layout): Partial<Layout> {
  const { height, margin, legend, xaxis } = layout;
  const above = legend?.orientation === "h" ? WRAPPED_LEGEND : 0;
  return {
    ...layout,
    height: height + above,
    margin: { ...margin, t: margin.t + above },
    xaxis: xaxis.domain ? { ...xaxis, domain: [0, xaxis.domain[1] - WIDER_GAP] } : xaxis,
  };
}

/**
 * Opens a figure in the default browser, from a script. In a notebook, end a cell with the figure.
 *
 * This loads nodeplotlib, which prints to the console, serves the figure on **all network
 * interfaces** without a password until the tab is closed, and takes Plotly from the internet.
 * For private data, or with no network, use {@linkcode saveFigure}.
 *
 * @example
 * ```ts
 * import { plotLines, show } from "@prevalence/quantify/plot";
 *
 * const figure = plotLines([1, 2, 3], { squares: [1, 4, 9] });
 * if (Deno.args.includes("--open")) await show(figure);
 * ```
 */
export async function show(figure: Figure): Promise<void> {
  checkFigure(figure);
  const { plot } = await import("nodeplotlib");
  // nodeplotlib's types are those of an older Plotly than the one that it loads.
  plot(...[figure.data, forCard(figure.layout), VIEWER] as unknown as Parameters<typeof plot>);
}
