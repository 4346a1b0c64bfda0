import { letOutputsLeave, runningKernel } from "./kernel.ts";

/**
 * Shows a value under the running cell, and waits 50 ms for the kernel to send it. Under "Run All",
 * a cell's last value, or one given to `Deno.jupyter.display`, can be lost or land under a later
 * cell. Outside a notebook it prints the value.
 *
 * @example
 * ```ts
 * import { hdy, moss } from "@prevalence/quantify";
 * import { display } from "@prevalence/quantify/jupyter";
 *
 * const { scores, labels } = moss(1000, 0.5, 0.3);
 * await display(hdy(scores, labels, moss(500, 0.8, 0.3, { seed: 1 }).scores));
 * ```
 */
export async function display(value: unknown): Promise<void> {
  const kernel = runningKernel();
  if (!kernel) return console.log(value);
  await kernel.display(value);
  letOutputsLeave();
}
