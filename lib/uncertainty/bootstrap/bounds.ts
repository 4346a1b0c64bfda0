import type { Interval } from "../../core/estimate.ts";
import { type Random, randomGamma } from "../../core/random.ts";
import { clamp, quantile, sum } from "../../core/statistics.ts";
import { normalQuantile } from "../../primitives/distributions.ts";

/** What resampling found for one class. */
export interface Spread {
  readonly estimate: number;
  /** The estimate on each resample. */
  readonly draws: Float64Array;
  /** The share at which the method was tried on training rows, where the truth is known. */
  readonly rehearsed: number;
  /** Its errors there. */
  readonly errors: readonly number[];
}

function meanOf(values: ArrayLike<number>): number {
  return sum(values) / Math.max(values.length, 1);
}

function deviationOf(values: ArrayLike<number>): number {
  const mean = meanOf(values);
  return Math.sqrt(meanOf(Array.from(values, (value) => (value - mean) ** 2)));
}

/** The method's mean error on training rows that were mixed as the test rows seem to be. */
export function biasOf({ errors }: Spread): number {
  return meanOf(errors);
}

/** The value that a further draw falls below with the given chance. */
function predictiveQuantile(draws: ArrayLike<number>, chance: number): number {
  const position = (chance * (draws.length + 1) - 1) / (draws.length - 1);
  return quantile(draws, clamp(position, 0, 1));
}

/** How many labelled rows would pin the share down as well as the method does on `rows` rows. */
function effectiveRows({ rehearsed, errors }: Spread, rows: number): number {
  const deviation = deviationOf(errors);
  // A share nearer to an end than the method can resolve would seem to be worth no rows at all.
  const room = clamp(Math.min(rehearsed, 1 - rehearsed), deviation, 0.5);
  return 1 / (1 / rows + (deviation > 0 ? deviation ** 2 / (room * (1 - room)) : 0));
}

/** The estimate is rescaled once more, and must stay inside its bounds. */
const ROUND_OFF = 1e-14;

/** Bounds within [0, 1] that hold the estimate. */
function holding(estimate: number, low: number, high: number): { low: number; high: number } {
  return {
    low: clamp(low, 0, estimate * (1 - ROUND_OFF)),
    high: clamp(high, estimate * (1 + ROUND_OFF), 1),
  };
}

/** Draws that come this near to 0 or 1, in rows, do not rule it out. */
const NEARLY_NO_ROWS = 0.25;

/**
 * Resampling cannot find rows that the sample missed. So half a row of the class and half a row of
 * the rest join each draw, which gives a perfect classifier the Jeffreys interval.
 */
function centralRange(draws: Float64Array, rows: number, level: number, random: Random): number[] {
  const smoothed = draws.map((share) => {
    const [inside, outside] = [randomGamma(random, 0.5), randomGamma(random, 0.5)];
    return (share * rows + inside) / (rows + inside + outside);
  });
  return [0, 1].map((end) => {
    const chance = 0.5 + (end - 0.5) * level;
    const reached = Math.abs(predictiveQuantile(draws, chance) - end) * rows < NEARLY_NO_ROWS;
    return reached ? end : predictiveQuantile(smoothed, chance);
  });
}

/**
 * One class's bounds: the central range of its draws. They lie off centre by their own bias and by
 * the method's, so the range is extended against both, as far as they exceed their own noise. A
 * bias larger than the range's radius is past mending in this way, and gets a warning.
 */
function classBounds(spread: Spread, rows: number, level: number, random: Random) {
  const { estimate, draws, errors } = spread;
  const [low, high] = centralRange(draws, effectiveRows(spread, rows), level, random);
  const radius = (high - low) / 2;
  const offset = meanOf(draws) - estimate + clamp(biasOf(spread), -radius, radius);
  const noise = 2 * deviationOf(draws) / Math.sqrt(errors.length + 1);
  return holding(estimate, low - Math.max(offset - noise, 0), high + Math.max(-offset - noise, 0));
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
    const other = holding(spreads[0].estimate, 1 - high, 1 - low);
    return { low: [other.low, low], high: [other.high, high] };
  }
  const bounds = spreads.map((spread) => classBounds(spread, rows, level, random));
  return { low: bounds.map(({ low }) => low), high: bounds.map(({ high }) => high) };
}

/** A share on the scale where its sampling noise is nearly normal, and the same at every size. */
function angleOf(share: number): number {
  return Math.asin(Math.sqrt(clamp(share, 0, 1)));
}

/** How much wider normal intervals must be to hold all at once, however correlated (Šidák). */
function jointStretch(classCount: number, level: number): number {
  const radius = (miss: number) => -normalQuantile(miss / 2);
  return radius(-Math.expm1(Math.log(level) / classCount)) / Math.max(radius(1 - level), 1e-9);
}

/** The intervals, all stretched by the one factor that makes them hold together. */
export function regionOf(
  { low, high }: Interval,
  spreads: readonly Spread[],
  level: number,
): Interval {
  if (spreads.length === 2) return { low: [...low], high: [...high] };
  const stretch = jointStretch(spreads.length, level);
  const stretched = (bound: number, k: number) => {
    const centre = angleOf(spreads[k].estimate);
    return Math.sin(clamp(centre + stretch * (angleOf(bound) - centre), 0, Math.PI / 2)) ** 2;
  };
  return {
    low: low.map((bound, k) => Math.min(bound, stretched(bound, k))),
    high: high.map((bound, k) => Math.max(bound, stretched(bound, k))),
  };
}
