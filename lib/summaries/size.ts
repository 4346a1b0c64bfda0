/** The most rows that a summary can be asked to keep: half as many again can still be ordered. */
export const MAX_SUMMARY_SIZE = 1_000_000;

/** Enough rows for the touchiest method: more for more classes, within 42 MB. */
export function defaultSize(width: number): number {
  return width <= 2 ? 8192 : Math.min(8000 * width, Math.floor(5_200_000 / width));
}

/** These keep several tables as large as the summary, and are steady on fewer rows. */
const STEADY_METHODS = ["auto", "driftAware", "kdeyML", "kdeyCS", "edy"];

/** Enough rows for a summary that only the method of this name will read. */
export function summarySizeFor(method: string, width: number): number {
  const full = defaultSize(width);
  return STEADY_METHODS.includes(method) ? Math.min(full, 48_000) : full;
}
