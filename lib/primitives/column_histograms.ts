import { column, type Sample, withValues } from "../core/sample.ts";
import { clamp } from "../core/statistics.ts";
import type { Training } from "../core/training.ts";
import type { Binning } from "./histogram.ts";

/** Maps each feature's training range onto [0, 1]; a value outside it goes to the nearer end. */
function rescaler(byClass: readonly Sample[]): (sample: Sample) => Sample {
  const { width } = byClass[0];
  const lows = new Float64Array(width).fill(Infinity);
  const highs = new Float64Array(width).fill(-Infinity);
  for (const { values } of byClass) {
    for (let start = 0; start < values.length; start += width) {
      for (let j = 0; j < width; j++) {
        if (values[start + j] < lows[j]) lows[j] = values[start + j];
        if (values[start + j] > highs[j]) highs[j] = values[start + j];
      }
    }
  }
  const spans = highs.map((high, j) => high - lows[j] || 1);
  return (sample) => {
    const scaled = new Float64Array(sample.values.length);
    for (let start = 0; start < scaled.length; start += width) {
      for (let j = 0; j < width; j++) {
        scaled[start + j] = clamp((sample.values[start + j] - lows[j]) / spans[j], 0, 1);
      }
    }
    return withValues(sample, scaled, width);
  };
}

/** Gives, for each bin count, the unsmoothed histograms of a sample's columns, end to end. */
export function columnHistograms(
  { input, byClass, positive }: Training,
  { binCounts, accumulate, read }: Binning,
  cumulative = false,
): (sample: Sample) => Float64Array[] {
  // The second of two score columns only mirrors the first.
  const toUnitColumns = input === "features"
    ? rescaler(byClass)
    : (sample: Sample) => sample.width === 2 ? column(sample, positive) : sample;
  return (original) => {
    const sample = toUnitColumns(original);
    const histograms = binCounts.map((bins) => new Float64Array(bins * sample.width));
    for (let j = 0; j < sample.width; j++) {
      const below = accumulate(sample, j);
      binCounts.forEach((bins, index) => {
        const shares = read(
          below,
          index,
          false,
          histograms[index].subarray(j * bins, (j + 1) * bins),
        );
        if (cumulative) { for (let i = 1; i < bins; i++) shares[i] += shares[i - 1]; }
      });
    }
    return histograms;
  };
}
