// The part of Plotly's schema that our figures use: it is valid from Plotly 1.58 on, and the static
// renderer draws all of it.

/** A Plotly figure. Its texts are Plotly's markup, in which `&lt;` stands for `<`. */
export interface Figure {
  /** What is drawn, back to front. */
  data: Trace[];
  /** The title, axes, legend and slider. */
  layout: Layout;
}

/** One series of bars, or of points that may be joined, marked, labelled or filled. */
export interface Trace {
  /** Upright bars, or anything else. */
  type: "bar" | "scatter";
  /** The horizontal coordinates; `null` breaks a line. */
  x: (number | null)[];
  /** The vertical coordinates. */
  y: (number | null)[];
  /** The entry in the legend. */
  name?: string;
  /** Whether the legend lists it. */
  showlegend?: boolean;
  /** Traces of one group are hidden together by a click in the legend. */
  legendgroup?: string;
  /** How a scatter trace is drawn. */
  mode?: "lines" | "markers" | "lines+markers" | "text";
  /** The line's look; the shape `"hv"` draws steps. */
  line?: { color?: string; width?: number; dash?: "solid" | "dash" | "dot"; shape?: "hv" };
  /** The look of points and bars. */
  marker?: {
    color?: string;
    size?: number;
    opacity?: number;
    symbol?: "circle" | "diamond" | "square" | "triangle-up";
    line?: { color: string; width: number };
  };
  /** Fills down to zero, or to the previous trace, which has the same `x`. */
  fill?: "tozeroy" | "tonexty";
  /** The colour of the fill. */
  fillcolor?: string;
  /** The width of bars, in the units of the axis. */
  width?: number;
  /** One label for each point, in the mode `"text"`. */
  text?: string[];
  /** What the pointer shows at each point. */
  hovertext?: string[];
  /** What the pointer shows; by default the coordinates and the name. */
  hoverinfo?: "skip" | "text";
  /** Whether points on the panel's edge are cut off. */
  cliponaxis?: boolean;
  /** Set for the second panel. */
  xaxis?: "x2";
  /** Set for the second panel. */
  yaxis?: "y2";
}

/** A linear axis. */
export interface Axis {
  /** The axis label. */
  title?: { text: string; standoff?: number };
  /** The values at its two ends. Default: those of the data. */
  range?: [number, number];
  /** Whether a range that is taken from the data includes zero. */
  rangemode?: "tozero";
  /** The part of the figure's width that the panel takes. */
  domain?: [number, number];
  /** The other axis of its panel. */
  anchor?: "x2" | "y2";
  /** Where the ticks are. */
  tickvals?: number[];
  /** What the ticks say. */
  ticktext?: string[];
  /** A d3 number format for the ticks. */
  tickformat?: string;
  /** A d3 number format for the pointer's label. */
  hoverformat?: string;
  /** Whether the axis is drawn at all. */
  visible?: boolean;
  /** Whether it has grid lines. */
  showgrid?: boolean;
  /** Plotly's other settings, which the static SVG leaves aside. */
  [setting: string]: unknown;
}

/** A figure's frame. */
export interface Layout {
  /** The title; after a `<br>`, the subtitle. */
  title: { text: string; [setting: string]: unknown };
  /** In pixels. */
  width: number;
  /** In pixels. */
  height: number;
  /** The pixels around the panels. */
  margin: { l: number; r: number; t: number; b: number };
  /** The first panel's horizontal axis. */
  xaxis: Axis;
  /** The first panel's vertical axis. */
  yaxis: Axis;
  /** The second panel's horizontal axis. */
  xaxis2?: Axis;
  /** The second panel's vertical axis. */
  yaxis2?: Axis;
  /** Whether bars of different traces stand on each other or in front of each other. */
  barmode?: "stack" | "overlay";
  /** A row above the panels (`"h"`), or a column on their right. */
  legend?: { orientation: "h" | "v"; [setting: string]: unknown };
  /** Plotly's other settings, such as `sliders`, which the static SVG leaves aside. */
  [setting: string]: unknown;
}
