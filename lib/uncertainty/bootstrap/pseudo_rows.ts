import { type Random, shuffle } from "../../core/random.ts";
import { average, clamp, quantile } from "../../core/statistics.ts";
import { normalQuantile } from "../../primitives/distributions.ts";

// Resampling cannot find rows that a sample missed, so pseudo-rows stand in for them. The test rows
// get Jeffreys' half a row of the class and of the rest. The training rows get one stray row, as the
// mass beyond the most extreme of n rows is about an exponential draw over n.

/** What one class's pseudo-rows are weighed against. */
export interface Exposure {
  /** The test rows. */
  readonly rows: number;
  /** How many labelled rows would show the class as well as the method does in the test rows. */
  readonly effectiveRows: number;
  /** The share that one unseen training row of another class would add to the estimate. */
  readonly inflow: number;
  /** The share that one unseen training row of the class would take from it. */
  readonly outflow: number;
  /** The chance that an unseen training row is mistaken so. */
  readonly overlap: number;
}

/** The pseudo-rows' weights in each draw, and the uniform numbers that decide on an overlap. */
export interface PseudoRows {
  readonly inside: Float64Array;
  readonly outside: Float64Array;
  readonly stray: Float64Array;
  readonly chances: Float64Array;
}

/** The quantile of Gamma(½), which is half a squared normal. */
export function halfRow(chance: number): number {
  return normalQuantile((1 + chance) / 2) ** 2 / 2;
}

/** A Latin hypercube, which makes the bounds vary less with the seed than independent draws do. */
export function drawPseudoRows(count: number, random: Random): PseudoRows {
  const uniform = new Float64Array(count).map((_, i) => (i + 0.5) / count);
  const weights = uniform.map(halfRow);
  const [inside, outside] = [0, 1].map(() => shuffle(weights.slice(), random));
  const stray = shuffle(uniform.map((chance) => -Math.log(chance)), random);
  return { inside, outside, stray, chances: shuffle(uniform, random) };
}

/** The value that a further draw falls below with the given chance. */
function predictiveQuantile(draws: Float64Array, chance: number): number {
  const position = (chance * (draws.length + 1) - 1) / (draws.length - 1);
  return quantile(draws, clamp(position, 0, 1));
}

/** A bound this near to 0 or 1, in rows, does not rule it out. */
export const NEARLY_NO_ROWS = 0.25;

/** The most that a stray training row counts for, in rows. */
const MOST_LEVERAGE = 3;

/** The draws with half a test row of the class and of the rest, among so many rows. */
export function withTestRows(
  draws: Float64Array,
  rows: number,
  { inside, outside }: PseudoRows,
): Float64Array {
  return draws.map((share, i) => (share * rows + inside[i]) / (rows + inside[i] + outside[i]));
}

/**
 * The lower end (0) or the upper end (1) of the draws' central range, once pseudo-rows have joined
 * the test and training rows. A perfect classifier gets the Jeffreys interval.
 */
export function percentileBound(
  draws: Float64Array,
  end: number,
  level: number,
  { rows, effectiveRows, inflow, outflow, overlap }: Exposure,
  pseudoRows: PseudoRows,
): number {
  const { stray, chances } = pseudoRows;
  const side = 2 * end - 1;
  const chance = (1 + side * level) / 2;
  const mean = average(draws);
  const inwards = side * (0.5 - mean) > 0;
  const rarity = 0.25 / Math.abs(end - clamp(mean, 0, 1));
  // A weak classifier recognises few rows of a rare class, so each such row counts for several.
  const leverage = inwards ? 1 : clamp(Math.min(rows / effectiveRows, rarity), 1, MOST_LEVERAGE);
  const flow = leverage * (side > 0 ? outflow : -inflow);
  const strayed = draws.map((share, i) => chances[i] < overlap ? share + flow * stray[i] : share);
  const plain = predictiveQuantile(strayed, chance);
  if (side * (end - plain) * rows < NEARLY_NO_ROWS) return end;
  const smoothed = withTestRows(strayed, inwards ? effectiveRows : rows, pseudoRows);
  return clamp(predictiveQuantile(smoothed, chance), 0, 1);
}
