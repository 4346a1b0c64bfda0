import { median, normalize, sum } from "../core/statistics.ts";

/** The mean of several estimates' shares. */
export function meanShares(estimates: readonly (readonly number[])[]): number[] {
  return normalize(estimates[0].map((_, k) => sum(estimates.map((shares) => shares[k]))));
}

/** Each class's median share, rescaled to sum to 1. With many classes all can be 0: then the mean. */
export function medianShares(estimates: readonly (readonly number[])[]): number[] {
  const medians = estimates[0].map((_, k) => median(estimates.map((shares) => shares[k])));
  return sum(medians) > 0 ? normalize(medians) : meanShares(estimates);
}
