import { between, optional, type Rules } from "../../core/options.ts";
import { median } from "../../core/statistics.ts";
import { type Measure, resolveMeasure } from "../../primitives/distances.ts";
import {
  type BinCounts,
  type Binning,
  binsRule,
  smoothingRule,
} from "../../primitives/histogram.ts";
import { minimizeOnInterval } from "../../primitives/solvers/derivative_free.ts";
import {
  createWorkspace,
  minimizeAlong,
  pointAlong,
  type Segment,
} from "../../primitives/solvers/line_search.ts";
import type { BinarySolution, BinaryTraining } from "../binary/binary_problem.ts";

/** The options of `hdy`. */
export interface HdyOptions {
  /** The number of bins, or several: then the answer is their median. */
  bins: BinCounts;
  /** Whether one more row is spread over the bins, so that none is empty. Default: true. */
  smoothing: boolean;
  /** Keeps α to multiples of this, as a grid search would. Default: none; α is exact. */
  step?: number;
}

/** The options of `dys`. */
export interface DysOptions extends HdyOptions {
  /** The distance between histograms: a name or a function. Default: `"topsoe"`. */
  measure: Measure;
}

/** The best mixture for each bin count. One at which both classes look alike is left out. */
export interface HistogramDetails {
  /** The bin counts. */
  bins: number[];
  /** The positive share for each. */
  alphas: number[];
  /** The distance for each. */
  distances: number[];
}

/** The rules of {@linkcode HdyOptions}. */
export function histogramRules(bins: readonly number[]): Rules<HdyOptions> {
  return { bins: binsRule(bins), smoothing: smoothingRule, step: optional(between(1, 1e-9, 1)) };
}

/** The better of the grid points around the exact minimum, which is the best of all if convex. */
function snapToGrid(distanceAt: (alpha: number) => number, exact: number, step: number): number {
  const cell = Math.floor(exact / step);
  const [lower, upper] = [cell * step, (cell + 1) * step].map((alpha) => Math.min(alpha, 1));
  return distanceAt(lower) <= distanceAt(upper) ? lower : upper;
}

/**
 * Prepares to match mixtures of the two classes' histograms to a test sample's, which comes as
 * `binning.accumulate` gives it.
 */
export function histogramMatcher(
  { positives, negatives }: BinaryTraining,
  { binCounts, accumulate, read }: Binning,
  { measure, smoothing, step }: Omit<DysOptions, "bins">,
): (test: Float64Array) => BinarySolution<HistogramDetails> {
  const distance = resolveMeasure(measure);
  const [low, high] = [accumulate(negatives), accumulate(positives)];
  const problems = binCounts.flatMap((bins, index) => {
    const [from, to, target] = [0, 1, 2].map(() => new Float64Array(bins));
    read(low, index, false, from);
    // Smoothing alone would make equal classes of unequal sizes differ.
    if (read(high, index, false, to).every((share, i) => Math.abs(share - from[i]) < 1e-12)) {
      return [];
    }
    read(low, index, smoothing, from);
    read(high, index, smoothing, to);
    const segment: Segment = { from, to, workspace: createWorkspace(bins) };
    const distanceAt = (alpha: number) => distance.value(pointAlong(segment, alpha), target);
    return [{ bins, index, segment, target, distanceAt }];
  });
  return (test) => {
    const details: HistogramDetails = { bins: [], alphas: [], distances: [] };
    if (problems.length === 0) return { alpha: undefined, details };
    let exact = 0.5;
    for (const { bins, index, segment, target, distanceAt } of problems) {
      read(test, index, smoothing, target);
      // The last bin count's answer is a close start for this one.
      exact = "differentiate" in distance
        ? minimizeAlong(segment, target, distance, exact)
        : minimizeOnInterval(distanceAt).point;
      const alpha = step === undefined ? exact : snapToGrid(distanceAt, exact, step);
      details.bins.push(bins);
      details.alphas.push(alpha);
      details.distances.push(distanceAt(alpha));
    }
    return { alpha: median(details.alphas), distance: median(details.distances), details };
  };
}
