import type { Interval } from "../../core/estimate.ts";
import { clamp, quantile } from "../../core/statistics.ts";

/** The value that a further draw falls below with the given chance. */
function predictiveQuantile(draws: ArrayLike<number>, chance: number): number {
  const position = (chance * (draws.length + 1) - 1) / (draws.length - 1);
  return quantile(draws, clamp(position, 0, 1));
}

/** Each class's central interval of its draws, widened where needed to hold the estimate. */
export function intervalOf(
  estimate: readonly number[],
  drawsByClass: readonly Float64Array[],
  level: number,
): Interval {
  const tail = (1 - level) / 2;
  const bound = (k: number, chance: number) =>
    clamp(predictiveQuantile(drawsByClass[k], chance), 0, 1);
  return {
    low: estimate.map((share, k) => Math.min(share, bound(k, tail))),
    high: estimate.map((share, k) => Math.max(share, bound(k, 1 - tail))),
  };
}

/** The intervals, stretched by one factor until they hold a share `level` of the draws whole. */
export function regionOf(
  { low, high }: Interval,
  drawsByClass: readonly Float64Array[],
  level: number,
): Interval {
  if (low.length === 2) return { low: [...low], high: [...high] };
  // Skewed shares are nearly normal on the arcsine scale, so one factor suits rare and common classes.
  const angle = (share: number) => Math.asin(Math.sqrt(clamp(share, 0, 1)));
  const middles = low.map((_, k) => (angle(high[k]) + angle(low[k])) / 2);
  const radii = low.map((_, k) => (angle(high[k]) - angle(low[k])) / 2);
  const needed = drawsByClass[0].map((_, draw) =>
    drawsByClass.reduce(
      (most, draws, k) =>
        radii[k] > 0 ? Math.max(most, Math.abs(angle(draws[draw]) - middles[k]) / radii[k]) : most,
      0,
    )
  );
  const stretch = predictiveQuantile(needed, level);
  const edge = (k: number, side: number) =>
    Math.sin(clamp(middles[k] + side * stretch * radii[k], 0, Math.PI / 2)) ** 2;
  return {
    low: low.map((share, k) => Math.min(share, edge(k, -1))),
    high: high.map((share, k) => Math.max(share, edge(k, 1))),
  };
}
