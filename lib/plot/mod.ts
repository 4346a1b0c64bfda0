/**
 * Figures: pure functions from scores and results to Plotly's `{ data, layout }`. A figure shows
 * itself in a notebook; elsewhere, pass it to {@linkcode saveFigure} or {@linkcode show}.
 *
 * @module
 */

// A method at work
export { plotCumulative } from "./cumulative.ts";
export { type DensitiesPlotOptions, plotDensities } from "./densities.ts";
export { plotMeans } from "./means.ts";
export { type MixturePlotOptions, plotDistance, plotMixture } from "./mixture.ts";
export { plotQuadapt, type QuadaptPlotOptions } from "./quadapt.ts";
export { type MossPlotOptions, plotMoss, plotScores, type ScoresPlotOptions } from "./scores.ts";
export { plotSimplex, type SimplexPlotOptions } from "./simplex.ts";
export type { MethodPlotOptions } from "./two_classes.ts";

// Results
export { type EstimatesPlotOptions, plotEstimates } from "./estimates.ts";
export { type LinesPlotOptions, plotLines } from "./lines.ts";
export {
  type ClassPlotOptions,
  plotBias,
  plotDiagonal,
  plotErrorByShift,
  type ReportPlotOptions,
} from "./report.ts";

// Any figure
export type { Axis, Figure, Layout, Trace } from "./figure.ts";
export type { TitleOptions } from "./frame.ts";
export { toHtml } from "./html.ts";
export type { Named } from "./named.ts";
export { saveFigure } from "./save.ts";
export { show } from "./show.ts";
export { type SliderOptions, withSlider } from "./slider.ts";
export { toSvg } from "./svg.ts";
