import { dot, sum } from "../../core/statistics.ts";
import { leastSquares, mix } from "../solvers/least_squares.ts";
import { BANDS } from "./confidence_cells.ts";
import { sparseMixture } from "./sparse_mixture.ts";
import { chiSquaredTail, normalQuantile, normalTail } from "../distributions.ts";

/** A sample's share in each cell, and the number of rows behind them. */
export interface Shares {
  readonly cells: Float64Array;
  readonly total: number;
}

/** How a test sample's cells depart from those of the nearest mixture of the classes. */
export interface CellMisfit {
  readonly pValue: number;
  /** The total variation distance between them, less what chance accounts for. */
  readonly effectSize: number;
}

interface Comparison {
  readonly prevalence: readonly number[];
  /** Per cell: the test sample's share less the mixture's. */
  readonly gaps: Float64Array;
  /** Per cell: the gap's variance if nothing has drifted. */
  readonly variances: Float64Array;
  /** Per cell: its share if nothing has drifted, from both samples. */
  readonly pooled: Float64Array;
}

/** Pearson's statistic is near enough to chi-squared where each cell expects this many rows. */
const FEWEST_ROWS = 4;

const REWEIGHTINGS = 4;

/** Up to this many classes, the exact solver's cubic cost is small. */
const MOST_DENSE = 50;

/**
 * The share of the trend test's false alarms that is spent on surer scores. It is small because a
 * classifier trained on all rows is always a little surer than those behind out-of-fold scores.
 */
const SURER = 0.1;

/** Sets the test sample against one mixture, as two samples of which the mixture is one. */
function compare(classes: readonly Shares[], test: Shares, prevalence: number[]): Comparison {
  const cells = classes.map(({ cells }) => cells);
  const mixture = mix(cells, prevalence);
  const rowWeights = prevalence.map((share, k) => share / classes[k].total);
  // The mean weight of the mixture's training rows in a cell: 1 over its effective size there. One
  // typical row joins them, since a class with few and heavy rows can miss a cell by chance.
  const typical = dot(prevalence, rowWeights);
  const noise = mix(cells, prevalence.map((share, k) => share * rowWeights[k]))
    .map((spread, i) => (spread + typical * typical) / (mixture[i] + typical));
  const variances = mixture.map((share, i) => test.cells[i] * noise[i] + share / test.total);
  return {
    prevalence,
    gaps: mixture.map((share, i) => test.cells[i] - share),
    variances,
    pooled: variances.map((variance, i) => variance / (noise[i] + 1 / test.total)),
  };
}

/** The mixture of least chi-squared, by reweighted least squares. */
function nearestMixture(classes: readonly Shares[], test: Shares): Comparison {
  let comparison = compare(classes, test, classes.map(() => 1 / classes.length));
  for (let round = 0; round < REWEIGHTINGS; round++) {
    // A cell that neither side reaches must still cost something to fill.
    const floor = (1 / Math.max(test.total, sum(classes.map(({ total }) => total)))) ** 2;
    const scales = comparison.variances.map((variance) => (variance + floor) ** -0.5);
    const scaled = ({ cells }: Shares) => cells.map((share, i) => share * scales[i]);
    const prevalence = classes.length <= MOST_DENSE
      ? leastSquares(classes.map(scaled)).solve(scaled(test)).prevalence
      : sparseMixture(classes.map(({ cells }) => cells), test.cells, scales, comparison.prevalence);
    comparison = compare(classes, test, prevalence);
  }
  return comparison;
}

/** For each cell, the cell that takes its rows, so that neighbouring bands join until big enough. */
function joinSmallCells({ pooled, variances }: Comparison): Int32Array {
  const joined = new Int32Array(pooled.length);
  for (let first = 0; first < pooled.length; first += BANDS) {
    let [end, previous, expected] = [first + BANDS, first, 0];
    for (let i = end - 1; i >= first; i--) {
      if (variances[i] > 0) expected += pooled[i] ** 2 / variances[i];
      if (expected < FEWEST_ROWS) continue;
      joined.fill(i, i, end);
      [end, previous, expected] = [i, i, 0];
    }
    joined.fill(previous, first, end);
  }
  return joined;
}

function regroup(cells: Float64Array, into: (cell: number) => number): Float64Array {
  const totals = new Float64Array(cells.length);
  for (let i = 0; i < cells.length; i++) if (cells[i] !== 0) totals[into(i)] += cells[i];
  return totals;
}

/**
 * A cell's term of the statistic. Where few rows are expected, Pearson's would make one stray row
 * overwhelming evidence, so the Poisson deviance takes its place.
 */
function cellTerm(gap: number, variance: number, pooled: number): number {
  if (!(variance > 0)) return 0;
  const expected = pooled * pooled / variance;
  if (expected >= FEWEST_ROWS) return gap * gap / variance;
  const excess = Math.abs(gap) / pooled;
  return 2 * expected * ((1 + excess) * Math.log1p(excess) - excess);
}

function pearson(
  { gaps, variances, pooled }: Omit<Comparison, "prevalence">,
  constraints: number,
): CellMisfit {
  const degrees = variances.filter((variance) => variance > 0).length - constraints;
  const statistic = Math.max(sum(gaps.map((gap, i) => cellTerm(gap, variances[i], pooled[i]))), 0);
  const beyondChance = Math.sqrt(Math.max(0, 1 - Math.max(degrees, 1) / statistic));
  return {
    pValue: chiSquaredTail(statistic, Math.max(degrees, 1)),
    effectSize: beyondChance * sum(gaps.map(Math.abs)) / 2,
  };
}

/** Looks for a departure of any shape. */
function anyDeparture(classes: readonly Shares[], test: Shares, fine: Comparison): CellMisfit {
  const joined = joinSmallCells(fine);
  const coarse = ({ cells, total }: Shares) => ({ cells: regroup(cells, (i) => joined[i]), total });
  const nearest = nearestMixture(classes.map(coarse), coarse(test));
  return pearson(nearest, nearest.prevalence.filter((share) => share > 1e-9).length);
}

/** Looks for all classes at once turning more or less sure, which few rows per class can show. */
function trendInDoubt({ gaps, variances, pooled }: Comparison): CellMisfit {
  let [trend, variance] = [0, 0];
  for (let first = 0; first < gaps.length; first += BANDS) {
    const band = (cells: Float64Array) => cells.subarray(first, first + BANDS);
    const [total, noise] = [sum(band(pooled)), sum(band(variances))];
    if (noise === 0) continue;
    let below = 0;
    const ranks = band(pooled).map((share) => {
      below += share;
      return normalQuantile(0.001 + 0.998 * (below - share / 2) / total);
    });
    const centre = dot(ranks, band(variances)) / noise;
    trend += dot(ranks.map((rank) => rank - centre), band(gaps));
    variance += dot(ranks.map((rank) => (rank - centre) ** 2), band(variances));
  }
  const byBand = (cells: Float64Array) => regroup(cells, (i) => i % BANDS);
  const bands = { gaps: byBand(gaps), variances: byBand(variances), pooled: byBand(pooled) };
  const z = variance > 1e-12 * sum(variances) ? trend / Math.sqrt(variance) : 0;
  return {
    pValue: Math.min(normalTail(z) / (1 - SURER), normalTail(-z) / SURER),
    effectSize: pearson(bands, 1).effectSize,
  };
}

/** Tests whether the test sample's cells are those of some mixture of the classes. */
export function cellMisfit(classes: readonly Shares[], test: Shares): CellMisfit {
  const fine = nearestMixture(classes, test);
  const [shape, trend] = [anyDeparture(classes, test, fine), trendInDoubt(fine)];
  return {
    // Bonferroni's correction for looking twice.
    pValue: Math.min(1, 2 * shape.pValue, 2 * trend.pValue),
    effectSize: Math.max(shape.effectSize, trend.effectSize),
  };
}
