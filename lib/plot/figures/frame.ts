import { showing } from "../../display/display.ts";
import { anyText, optional, type Rule } from "../../core/options.ts";
import { sum } from "../../core/statistics.ts";
import type { Axis, Figure, Layout, Trace } from "../figure.ts";
import { literal, plainLines, shortName } from "../markup.ts";
import { FONT, FONT_SIZES, GRID, INK, MUTED, PAPER } from "../style.ts";
import { toSvg } from "../render/svg.ts";
import { textWidth, wrapText } from "../text_width.ts";

/** The option that every figure takes. */
export interface TitleOptions {
  /** Replaces the figure's own title. Plain text. */
  title?: string;
}

/** The rule of an option that is plain text. */
export const textRule: Rule<string | undefined> = optional(anyText());

/** What a figure says around its traces, in plain text. */
export interface Frame {
  title: string;
  subtitle?: string;
  /** Further lines under the subtitle, wrapped to the figure's width. */
  note?: string;
  x: Axis;
  y: Axis;
  /** The axes of a second, narrower panel. */
  right?: { x: Axis; y: Axis; from?: number };
  width?: number;
  /** The height of the panels. */
  height?: number;
}

/** Plotly's settings for viewing: no logo, and no button that uploads the user's data. */
export const VIEWER = { displaylogo: false, showSendToCloud: false };

/** An axis with a label in plain text. */
export function axis(label: string, settings: Axis = {}): Axis {
  return { title: { text: literal(label), standoff: 8 }, ...settings };
}

/** An axis of shares, in percent. */
export function shareAxis(label: string, settings: Axis = {}): Axis {
  // Vega chooses the decimals itself; Plotly is told them by the distance between ticks.
  const tickformatstops = [
    { dtickrange: [null, 0.00009], value: ".2p" },
    { dtickrange: [0.00009, 0.0009], value: ".2%" },
    { dtickrange: [0.0009, 0.009], value: ".1%" },
    { dtickrange: [0.009, null], value: ".0%" },
  ];
  return axis(label, { tickformat: "%", tickformatstops, hoverformat: ".3p", ...settings });
}

/** An axis with one named place for each name, at 0, 1, 2 and so on from the top. */
export function rowAxis(names: readonly unknown[]): Axis {
  const ticktext = names.map((name) => literal(shortName(name)));
  return { tickvals: [...names.keys()], ticktext, range: [names.length - 0.5, -0.5] };
}

function plainTitle({ layout }: Figure): string {
  const [title, ...sentences] = plainLines(layout.title.text);
  return `Figure: ${[title, sentences.join(" ")].filter(Boolean).join(". ")}`;
}

/** Makes a figure show itself: as Plotly where the viewer can, and as SVG where it cannot. */
export const displayed: (figure: Figure) => Figure = showing<Figure>(async (figure) => ({
  "application/vnd.plotly.v1+json": { data: figure.data, layout: figure.layout, config: VIEWER },
  "image/svg+xml": await toSvg(figure),
  "text/plain": plainTitle(figure),
}), (figure) => `${plainTitle(figure)}\n  To see it, pass it to show or saveFigure.`);

/** The pixels that Plotly gives a legend entry besides its text. */
const LEGEND_SYMBOL = 46;
const LEGEND_ROW = 24;
const SUBTITLE_ROW = 16;
const NOTE_GAP = 10;
const PANEL_GAP = 0.11;

function styled(settings: Axis): Axis {
  const lines = { gridcolor: GRID, linecolor: MUTED, showline: true, zeroline: false };
  return { type: "linear", automargin: true, ticks: "outside", ticklen: 4, ...lines, ...settings };
}

/** Puts traces in the house frame. */
export function framed(data: Trace[], frame: Frame): Figure {
  const { title, subtitle, note, x, y, right, width = 760, height = 280 } = frame;
  const lines = [
    ...subtitle ? [subtitle] : [],
    ...note ? wrapText(note, width - 40, FONT_SIZES.text) : [],
  ];
  const entries = data.filter((trace) => trace.showlegend).map(({ name }) => plainLines(name!)[0]);
  const widths = entries.map((entry) => textWidth(entry, FONT_SIZES.text));
  const inRow = sum(widths) + entries.length * LEGEND_SYMBOL < width - 100;
  const above = 46 + SUBTITLE_ROW * lines.length + (note ? NOTE_GAP : 0) +
    (inRow && entries.length > 0 ? LEGEND_ROW : 0);
  const beside = inRow ? 0 : LEGEND_SYMBOL + Math.max(...widths);
  const margin = { l: 64, r: 24 + beside, t: above, b: 52 };
  const quiet = `font-size:${FONT_SIZES.text}px;color:${MUTED}`;
  const second = lines.map((line) => `<br><span style="${quiet}">${literal(line)}</span>`).join("");
  const split = right?.from ?? 0.7;
  const layout: Layout = {
    title: {
      text: literal(title) + second,
      font: { size: FONT_SIZES.title },
      x: 0.015,
      xanchor: "left",
      y: 1,
      yanchor: "top",
      pad: { t: lines.length > 0 ? 26 : 12 },
    },
    width: width + beside,
    height: height + margin.t + margin.b,
    margin,
    font: { family: FONT, size: FONT_SIZES.text, color: INK },
    paper_bgcolor: PAPER,
    plot_bgcolor: PAPER,
    hovermode: "closest",
    hoverlabel: { namelength: -1 },
    ...(data.some(({ type }) => type === "bar") && { barmode: "stack" }),
    showlegend: entries.length > 0,
    legend: inRow
      ? { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", traceorder: "normal" }
      : { orientation: "v", traceorder: "normal" },
    xaxis: styled(right ? { domain: [0, split - PANEL_GAP], ...x } : x),
    yaxis: styled(y),
    ...(right && {
      xaxis2: styled({ domain: [split, 1], anchor: "y2", ...right.x }),
      yaxis2: styled({ anchor: "x2", ...right.y }),
    }),
  };
  return displayed({ data, layout });
}
