/** Never called. The import is what makes Deno, JSR and `deno pack` install the package. */
export const declarePlotly = (): Promise<unknown> => import("plotly.js-basic-dist-min");

/** Plotly's script as text, from the installed package; `undefined` if Deno may not read it. */
export async function plotlyScript(): Promise<string | undefined> {
  const { readFile } = await import("node:fs/promises");
  try {
    return await readFile(new URL(import.meta.resolve("plotly.js-basic-dist-min")), "utf8");
  } catch (error) {
    if (/NotCapable|Requires read access/.test(`${error}`)) return undefined;
    throw error;
  }
}
