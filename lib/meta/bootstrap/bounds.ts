import type { Interval } from "../../core/estimate.ts";
import { type Random, randomGamma } from "../../core/random.ts";
import { clamp, quantile, sum } from "../../core/statistics.ts";

/** What resampling found for one class. */
export interface Spread {
  readonly estimate: number;
  /** The estimate on each resample. */
  readonly draws: Float64Array;
  /** The method's mean error on training rows that were mixed as the test rows seem to be. */
  readonly bias: number;
}

/** The value that a further draw falls below with the given chance. */
function predictiveQuantile(draws: ArrayLike<number>, chance: number): number {
  const position = (chance * (draws.length + 1) - 1) / (draws.length - 1);
  return quantile(draws, clamp(position, 0, 1));
}

/** How many labelled rows would pin a share down as well as the draws do; no more than `rows`. */
function effectiveRows(draws: Float64Array, mean: number, rows: number): number {
  const variance = sum(draws.map((draw) => (draw - mean) ** 2)) / draws.length;
  return variance > 1e-24 ? Math.min(rows, Math.max(1, mean * (1 - mean) / variance)) : rows;
}

/**
 * One class's bounds: the central range of its draws, widened in two ways. Resampling cannot find
 * rows that the sample missed, so each bound allows for half a row more on its side, as the
 * Jeffreys interval does. And the draws lie off centre by the method's bias and by their own, so
 * the range is extended against both, though for the method's by no more than its own radius.
 */
function classBounds(
  { estimate, draws, bias }: Spread,
  rows: number,
  level: number,
  random: Random,
) {
  const mean = sum(draws) / draws.length;
  const worth = effectiveRows(draws, mean, rows);
  const bound = (side: 0 | 1, chance: number) =>
    predictiveQuantile(
      draws.map((draw) => draw + (side - draw) / (1 + worth / randomGamma(random, 0.5))),
      chance,
    );
  const [low, high] = [bound(0, (1 - level) / 2), bound(1, (1 + level) / 2)];
  const radius = (high - low) / 2;
  const offset = mean - estimate + clamp(bias, -radius, radius);
  return {
    low: clamp(low - Math.max(offset, 0), 0, estimate),
    high: clamp(high - Math.min(offset, 0), estimate, 1),
  };
}

/** Bounds that hold for each class on its own, for a test sample of `rows` rows. */
export function intervalOf(
  spreads: readonly Spread[],
  rows: number,
  level: number,
  random: Random,
): Interval {
  if (spreads.length === 2) {
    const { low, high } = classBounds(spreads[1], rows, level, random);
    const other = spreads[0].estimate;
    return { low: [Math.min(1 - high, other), low], high: [Math.max(1 - low, other), high] };
  }
  const bounds = spreads.map((spread) => classBounds(spread, rows, level, random));
  return { low: bounds.map(({ low }) => low), high: bounds.map(({ high }) => high) };
}

/** A share on the scale where its sampling noise is nearly normal, and the same at every size. */
function angleOf(share: number): number {
  return Math.asin(Math.sqrt(clamp(share, 0, 1)));
}

/** How much further from its class's mean a draw's worst class lies than a typical class does. */
function jointStretch(spreads: readonly Spread[], level: number): number {
  const distances = spreads.flatMap(({ draws }) => {
    const angles = draws.map(angleOf);
    const centre = sum(angles) / angles.length;
    const deviation = Math.sqrt(sum(angles.map((angle) => (angle - centre) ** 2)) / angles.length);
    return deviation > 1e-9 ? [angles.map((angle) => Math.abs(angle - centre) / deviation)] : [];
  });
  if (distances.length === 0) return 1;
  const worst = distances[0].map((_, draw) => Math.max(...distances.map((own) => own[draw])));
  const typical = predictiveQuantile(distances.flatMap((own) => [...own]), level);
  return typical > 0 ? Math.max(1, predictiveQuantile(worst, level) / typical) : 1;
}

/** The intervals, all stretched by the one factor that makes them hold together. */
export function regionOf(
  { low, high }: Interval,
  spreads: readonly Spread[],
  level: number,
): Interval {
  if (spreads.length === 2) return { low: [...low], high: [...high] };
  const stretch = jointStretch(spreads, level);
  const stretched = (bound: number, k: number) => {
    const centre = angleOf(spreads[k].estimate);
    return Math.sin(clamp(centre + stretch * (angleOf(bound) - centre), 0, Math.PI / 2)) ** 2;
  };
  return {
    low: low.map((bound, k) => Math.min(bound, stretched(bound, k))),
    high: high.map((bound, k) => Math.max(bound, stretched(bound, k))),
  };
}
