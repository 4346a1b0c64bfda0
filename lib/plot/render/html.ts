import { escapeHtml } from "../../display/html.ts";
import type { Figure } from "../figure.ts";
import { VIEWER } from "../figures/frame.ts";
import { plainLines } from "../markup.ts";
import { toSvg } from "./svg.ts";

/** The browser itself then holds the page to its promise of no network. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:";

/**
 * A web page with the interactive figure. It holds its own copy of Plotly (1.2 MB), so it needs no
 * network, and it shows the SVG where scripts are off.
 *
 * @example
 * ```ts
 * import { plotLines, toHtml } from "@prevalence/quantify/plot";
 *
 * const page = await toHtml(plotLines([1, 2, 3], { squares: [1, 4, 9] }));
 * ```
 */
export async function toHtml(figure: Figure): Promise<string> {
  const svg = await toSvg(figure);
  const { data, layout } = figure;
  const plotly = await import("plotly.js-basic-dist-min", { with: { type: "text" } });
  // With no "<" in it, no text can end the script.
  const json = JSON.stringify({ data, layout, config: VIEWER }).replaceAll("<", "\\u003c");
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${escapeHtml(plainLines(layout.title.text)[0])}</title>
</head>
<body>
<div id="figure">${svg}</div>
<script>${plotly.default}</script>
<script>
const place = document.getElementById("figure");
place.replaceChildren();
Plotly.newPlot(place, ${json});
</script>
</body>
</html>
`;
}
