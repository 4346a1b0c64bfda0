import { QuantifyError, quote } from "../../core/errors.ts";
import { writeAtomically } from "../../tables/write_atomically.ts";
import type { Figure } from "../figure.ts";
import { toHtml } from "./html.ts";
import { toSvg } from "./svg.ts";

/**
 * Writes a figure to an `.svg` file, or to an interactive `.html` file that needs no network. It
 * needs no browser. A file that is there already is replaced whole or not at all.
 *
 * @example
 * ```ts
 * import { plotLines, saveFigure } from "@prevalence/quantify/plot";
 *
 * const folder = await Deno.makeTempDir();
 * await saveFigure(plotLines([1, 2, 3], { squares: [1, 4, 9] }), `${folder}/squares.svg`);
 * await Deno.remove(folder, { recursive: true });
 * ```
 */
export async function saveFigure(figure: Figure, path: string | URL): Promise<void> {
  const name = path instanceof URL ? (await import("node:url")).fileURLToPath(path) : path;
  if (typeof name !== "string" || !/\.(svg|html?)$/i.test(name)) {
    throw new QuantifyError(`Cannot save a figure as ${quote(name)}: name an .svg or .html file`);
  }
  await writeAtomically(name, await (/\.svg$/i.test(name) ? toSvg : toHtml)(figure));
}
