import { clamp } from "../../core/statistics.ts";
import { normalQuantile } from "../../primitives/distributions.ts";
import type { Ranges } from "./inversion.ts";

/** A share on the arcsine-root scale, where its sampling noise is nearly normal and constant. */
function angleOf(share: number): number {
  return Math.asin(Math.sqrt(clamp(share, 0, 1)));
}

/** How much wider normal intervals must be to hold all at once, however correlated (Šidák). */
function jointStretch(classCount: number, level: number): number {
  const radius = (miss: number) => -normalQuantile(miss / 2);
  return radius(-Math.expm1(Math.log(level) / classCount)) / Math.max(radius(1 - level), 1e-9);
}

/** The ranges, all stretched about `centre` by the one factor that makes them hold together. */
export function simultaneous(ranges: Ranges, centre: readonly number[], level: number): Ranges {
  if (ranges.length === 2) return ranges;
  const stretch = jointStretch(ranges.length, level);
  return ranges.map(([low, high], k) => {
    const middle = angleOf(centre[k]);
    const stretched = (bound: number) =>
      Math.sin(clamp(middle + stretch * (angleOf(bound) - middle), 0, Math.PI / 2)) ** 2;
    return [Math.min(low, stretched(low)), Math.max(high, stretched(high))];
  });
}
