// How far the blend may miss a new group, from how far it missed the past ones.
import type { Interval } from "../../core/estimate.ts";
import { average, clamp, median, sum } from "../../core/statistics.ts";
import { normalQuantile, studentQuantile } from "../../primitives/distributions.ts";
import { angle, type Blended, overGroups } from "./blend.ts";
import type { Opinions } from "./members.ts";

/** A past group's shares, and their estimate by the blend that was learnt without it. */
export interface Miss extends Blended {
  readonly rows: number;
  readonly truth: readonly number[];
}

/** A new sample's estimate, and what else its interval depends on. */
export interface Forecast extends Blended {
  readonly rows: number;
  readonly opinions: Opinions;
  /** The chance that the sample is unlike the past groups. */
  readonly novelty: number;
}

/** Between these chances of novelty, the interval grows to reach every member and its noise. */
const [NO_DOUBT, FULL_DOUBT] = [0.02, 0.15];

/** Misses of natural groups have heavy tails, however many groups there are. */
const MOST_DEGREES = 4;

/** The variance of all classes together counts as this many groups in each class's own. */
const POOLED_GROUPS = 4;

/** A sample on which the members disagree as much as usual has this much more variance than none. */
const DISAGREEMENT = 0.5;

/** The past misses already hold about half of the variance that uncertain weights cause. */
const UNSEEN_WEIGHT_VARIANCE = 0.5;

/** Beyond this many missed rows in a group, Student's interval needs no help. */
const FEW_ROWS = 1;

/** A variance this small is round-off. */
const NEGLIGIBLE = 1e-14;

/**
 * A miss's variance is τ² for the group, plus at most 1/(4n) for its n rows. This is the n at which
 * the two are equal, by the method of moments. However well sampling explains the misses, a quarter
 * of a typical one is put down to the group, so that a huge sample is not taken for exact.
 */
function balancingRows(squares: readonly number[], sizes: readonly number[]): number {
  const most = 3 * median(sizes);
  let rows = 0;
  for (let round = 0; round < 8; round++) {
    const between = overGroups(squares.map((square, g) => square / (1 + rows / sizes[g])), sizes);
    rows = Math.min(1 / (4 * between), most);
  }
  return rows;
}

/**
 * The least half-width for a sample of some size. A good classifier misses by a few whole rows or
 * by none, which is Poisson's law and not Student's.
 */
function leastMiss(misses: readonly Miss[], k: number, level: number): (rows: number) => number {
  const pastRows = sum(misses.map(({ rows }) => rows));
  const missed = misses.map(({ truth, prevalence, rows }) =>
    Math.round(Math.abs(prevalence[k] - truth[k]) * rows)
  );
  const rate = sum(missed) / pastRows;
  // The rule of three: n rows without an error still allow a rate of errors of 3/n.
  const unseen = -Math.log(1 - level) / pastRows;
  const reach = normalQuantile((1 + level) / 2);
  return (rows) => {
    const firstRow = Math.min(1, rate * rows / (1 - level));
    return Math.max(unseen, (firstRow + reach * Math.sqrt(Math.min(rate * rows, FEW_ROWS))) / rows);
  };
}

/**
 * Fits Student prediction intervals on the arcsine-root scale. A sample's variance grows as its rows
 * get fewer, and as the members disagree on it more than they did on the past groups. The more
 * novel it is, the further its interval reaches towards every member.
 */
export function fitPredictionInterval(
  misses: readonly Miss[],
  level: number,
): (forecast: Forecast) => Interval {
  const sizes = misses.map(({ rows }) => rows);
  const classes = [...misses[0].truth.keys()];
  const gaps = misses.map(({ truth, prevalence }) =>
    truth.map((share, k) => Math.abs(angle(prevalence[k]) - angle(share)))
  );
  const balance = balancingRows(gaps.map((own) => average(own.map((gap) => gap * gap))), sizes);
  const usual = classes.map((k) =>
    overGroups(misses.map(({ disagreement }) => disagreement[k]), sizes)
  );
  const overall = average(usual);
  const inflation = ({ disagreement }: Blended, rows: number, k: number) =>
    (1 + balance / rows) *
    (1 + DISAGREEMENT * disagreement[k] / ((usual[k] + overall) / 2 + NEGLIGIBLE));

  // From the mean absolute miss, which one wild group sways less than the mean square.
  const own = classes.map((k) => {
    const scaled = misses.map((miss, g) => gaps[g][k] / Math.sqrt(inflation(miss, miss.rows, k)));
    return Math.PI / 2 * overGroups(scaled, sizes) ** 2;
  });
  // Shrunk on the log scale, so that a rare class does not inherit the misses of common ones.
  const [pooled, pull] = [average(own), POOLED_GROUPS / (POOLED_GROUPS + misses.length)];
  const variances = own.map((variance) => variance ** (1 - pull) * pooled ** pull);
  const quantile = studentQuantile((1 + level) / 2, Math.min(misses.length - 1, MOST_DEGREES));
  const floors = classes.map((k) => leastMiss(misses, k, level));

  return (forecast) => {
    const { prevalence, weightVariance, rows, opinions, novelty } = forecast;
    const doubt = clamp((novelty - NO_DOUBT) / (FULL_DOUBT - NO_DOUBT), 0, 1);
    const bounds = (sign: number) =>
      prevalence.map((share, k) => {
        const variance = variances[k] * inflation(forecast, rows, k) +
          UNSEEN_WEIGHT_VARIANCE * weightVariance[k];
        const strays = opinions.map((own) => sign * (angle(own[k]) - angle(share)));
        const dissent = Math.max(0, ...strays) + quantile / (2 * Math.sqrt(rows));
        const reach = angle(share) +
          sign * Math.hypot(quantile * Math.sqrt(variance), doubt * dissent);
        const gap = Math.abs(Math.sin(clamp(reach, 0, Math.PI / 2)) ** 2 - share);
        return clamp(share + sign * Math.max(gap, floors[k](rows)), 0, 1);
      });
    return { low: bounds(-1), high: bounds(1) };
  };
}
