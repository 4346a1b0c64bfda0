import type { Interval } from "../../core/estimate.ts";
import { createRandom, randomNormal } from "../../core/random.ts";
import { argmax, normalize, sum } from "../../core/statistics.ts";
import { logGamma } from "../../primitives/distributions.ts";
import { meanShares } from "../../primitives/shares.ts";
import { hitRate, POINTS } from "./amplitude.ts";
import { aitchisonChart, type Chart, EUCLIDEAN } from "./charts.ts";
import { type Ellipsoid, fitEllipsoid } from "./ellipsoid.ts";

/** An ellipse over the shares of all classes. */
export interface SimplexEllipse {
  /** The classes that have one share in all draws. */
  readonly fixed: readonly number[];
  /** Each class's share below which all count as one; 0 unless the class has draws of 0 to replace. */
  readonly floors: readonly number[];
  readonly mean: number[];
  /** Bounds that hold all over it. */
  readonly bounds: Interval;
  contains(shares: readonly number[]): boolean;
  /** Where a point of the unit ball lands, which may be off the simplex. */
  at(unit: readonly number[]): number[];
  amplitude(): number;
}

/** A share, or a difference of shares, below this is a solver's round-off. */
const ROUND_OFF = 1e-12;

/** How near a class that never varies must be to its share. */
const TOLERANCE = 1e-9;

/** With this share of hits, a count of points is good to 3%. */
const ENOUGH_HITS = 0.1;

/**
 * A share of 0 has no logarithm, and a tiny stand-in would be an outlier that stretches the ellipse
 * over most of the simplex. As with a detection limit, half of the least share seen stands in.
 */
function floorOf(column: readonly number[]): number {
  const seen = column.filter((share) => share > ROUND_OFF);
  return seen.length === column.length ? 0 : seen.reduce((a, b) => Math.min(a, b)) / 2;
}

/** The amplitude from uniform points of the ellipsoid itself, which serves however small it is. */
function amplitudeFromWithin(ellipsoid: Ellipsoid, chart: Chart): number {
  const dimensions = ellipsoid.mean.length;
  const logBall = dimensions / 2 * Math.log(Math.PI) - logGamma(dimensions / 2 + 1);
  // The simplex has the volume 1 / dimensions!.
  const logVolume = ellipsoid.logScale + logBall + logGamma(dimensions + 1);
  const random = createRandom(0, "amplitude");
  let total = 0;
  for (let point = 0; point < POINTS; point++) {
    const normals = ellipsoid.mean.map(() => randomNormal(random));
    const scale = random() ** (1 / dimensions) / Math.hypot(...normals);
    const shares = chart.sharesAt(ellipsoid.at(normals.map((normal) => scale * normal)));
    if (shares.every((share) => share >= 0)) {
      total += Math.exp(logVolume + chart.logJacobian(shares));
    }
  }
  return Math.min(total / POINTS, 1);
}

/** Fits the ellipse to draws that each sum to 1. A class that never varies keeps its one share. */
export function fitEllipse(
  draws: readonly (readonly number[])[],
  level: number,
  geometry: "euclidean" | "aitchison",
): SimplexEllipse {
  const centre = meanShares(draws);
  const columns = centre.map((_, k) => draws.map((draw) => draw[k]));
  const ranges = columns.map((column) =>
    column.reduce((a, b) => Math.max(a, b)) - column.reduce((a, b) => Math.min(a, b))
  );
  // The class that varies most is the reference, which loses the fewest digits.
  const reference = argmax(ranges);
  const others = [...centre.keys()].filter((k) => k !== reference && ranges[k] > ROUND_OFF);
  const free = others.length > 0 ? [...others, reference] : [];
  const fixed = [...centre.keys()].filter((k) => !free.includes(k));
  const freeShare = sum(free.map((k) => centre[k]));
  const narrow = (shares: readonly number[]) => free.map((k) => shares[k] / freeShare);
  function widen(parts: readonly number[]): number[] {
    const shares = [...centre];
    free.forEach((k, at) => shares[k] = parts[at] * freeShare);
    return shares;
  }

  const floors = columns.map((column, k) =>
    geometry === "aitchison" && free.includes(k) ? floorOf(column) : 0
  );
  const chart = geometry === "aitchison"
    ? aitchisonChart(narrow(floors).map((floor) => floor || ROUND_OFF))
    : EUCLIDEAN;
  const ellipsoid = fitEllipsoid(draws.map((draw) => chart.coordinatesOf(narrow(draw))), level);
  const { low, high } = chart.boundsOf(ellipsoid);
  const bounds = { low: widen(low), high: widen(high) };
  const contains = (shares: readonly number[]) =>
    fixed.every((k) => Math.abs(shares[k] - centre[k]) <= TOLERANCE) &&
    ellipsoid.contains(chart.coordinatesOf(narrow(shares)));
  return {
    fixed,
    floors,
    mean: normalize(widen(chart.sharesAt(ellipsoid.mean))),
    bounds,
    contains,
    at: (unit) => widen(chart.sharesAt(ellipsoid.at(unit.slice(0, others.length)))),
    amplitude() {
      if (fixed.length > 0) return 0;
      const { rate, volume } = hitRate(bounds, contains);
      return rate >= ENOUGH_HITS ? rate * volume : amplitudeFromWithin(ellipsoid, chart);
    },
  };
}
