import type { Estimate, Interval } from "../core/estimate.ts";
import type { Label } from "../core/labels.ts";

/** A row for a data frame or a CSV file: no cell is a list or an object. */
export type FlatRecord = Record<string, string | number | boolean | null>;

/** One class's bounds, as the columns `low` and `high`. */
export function boundsOf(interval: Interval | undefined, k: number): FlatRecord {
  return interval ? { low: interval.low[k], high: interval.high[k] } : {};
}

/** A row for each class. The warnings come along, so that a table cannot lose them. */
export function estimateRecords(estimate: Estimate, group?: Label): FlatRecord[] {
  const { method, classes, prevalence, interval, level, warnings } = estimate;
  return classes.map((label, k) => ({
    ...(group !== undefined && { group }),
    method,
    class: label,
    prevalence: prevalence[k],
    ...boundsOf(interval, k),
    ...(interval && level !== undefined && { level }),
    warnings: warnings.join(" "),
  }));
}
