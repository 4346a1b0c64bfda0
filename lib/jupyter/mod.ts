/**
 * Helpers for Deno's Jupyter kernel. Estimates, models, reports and figures need none: they show
 * themselves.
 *
 * @module
 */

export { interruptSignal } from "./interrupt_signal.ts";
export { progressBar } from "./progress_bar.ts";
export { table } from "./table.ts";
