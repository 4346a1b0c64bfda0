import type { Sample } from "../core/sample.ts";

/** One result for each table of rows, for as long as the table lives, whoever worked on it last. */
const latest = new WeakMap<Float64Array, { work: unknown; result: unknown }>();

/**
 * Lets work that ignores a sample's weights be done once for its resamples, which share its rows.
 * Nobody may change the result.
 */
export function rememberingRows<Result>(
  work: (sample: Sample) => Result,
): (sample: Sample) => Result {
  return (sample) => {
    const known = latest.get(sample.values);
    if (known?.work === work) return known.result as Result;
    const result = work(sample);
    latest.set(sample.values, { work, result });
    return result;
  };
}
