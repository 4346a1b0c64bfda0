import type { Sample } from "../../core/sample.ts";
import { clamp } from "../../core/statistics.ts";

/** Two-class scores in a few bins that suit the training classes, as log-odds of the last class. */
export interface ScoreBins {
  /** The log-odds at which the bins meet, ascending. */
  readonly edges: Float64Array;
  /** A share for each bin that is never 0. */
  readonly background: Float64Array;
  /** The share of a training class below some log-odds; never quite 0 or 1. */
  shareBelow(classIndex: number, logOdds: number): number;
  sharesOf(sample: Sample): Float64Array;
}

/** Odd, so that no edge has to choose a side of a score of exactly one half. */
const BINS = 15;

/** The share of the bins that is spread evenly over [0, 1], for scores that training never saw. */
const SPREAD = 0.2;

const TINY = 1e-12;

/** A fine grid in place of sorting; its cells widen away from log-odds of 0. */
const [CELLS_PER_UNIT, LINEAR_RANGE] = [100, 0.05];
const MIDDLE = Math.ceil(CELLS_PER_UNIT * Math.asinh(-Math.log(TINY) / LINEAR_RANGE)) + 1;
const CELLS = 2 * MIDDLE + 1;

/** The probability with the given log-odds. */
export function logistic(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}

/** The bins' shares, from the shares below their edges. */
export function binShares(below: ArrayLike<number>): Float64Array {
  const shares = new Float64Array(below.length + 1);
  for (let i = 0; i < shares.length; i++) {
    shares[i] = Math.max(0, (i < below.length ? below[i] : 1) - (i > 0 ? below[i - 1] : 0));
  }
  return shares;
}

/** Where log-odds fall on the grid: cell i runs from i to i + 1. */
function gridPosition(logOdds: number): number {
  return MIDDLE + 0.5 + CELLS_PER_UNIT * Math.asinh(logOdds / LINEAR_RANGE);
}

function logOddsAt(position: number): number {
  return LINEAR_RANGE * Math.sinh((position - MIDDLE - 0.5) / CELLS_PER_UNIT);
}

/** The share of a sample below each boundary of the grid. */
function gridCumulative({ values, rows, weights, total }: Sample): Float64Array {
  const below = new Float64Array(CELLS + 1);
  for (let row = 0; row < rows; row++) {
    const logOdds = Math.log((values[2 * row + 1] + TINY) / (values[2 * row] + TINY));
    below[Math.floor(gridPosition(logOdds)) + 1] += weights[row] / total;
  }
  for (let i = 1; i <= CELLS; i++) below[i] += below[i - 1];
  return below;
}

/** The boundaries nearest to equally spaced quantiles. Tied scores can leave fewer. */
function quantileBoundaries(below: Float64Array): number[] {
  const boundaries = new Set<number>();
  for (let bin = 1, at = 0; bin < BINS; bin++) {
    const level = bin / BINS;
    while (below[at + 1] < level) at++;
    boundaries.add(level - below[at] < below[at + 1] - level ? at : at + 1);
  }
  return [...boundaries].filter((at) => below[at] > 1e-6 && below[at] < 1 - 1e-6);
}

/** Chooses bins that hold about equal shares of the two classes' rows. */
export function scoreBins(byClass: readonly Sample[]): ScoreBins {
  const cumulatives = byClass.map(gridCumulative);
  const reference = cumulatives[0].map((share, at) =>
    (1 - SPREAD) * (share + cumulatives[1][at]) / 2 + SPREAD * logistic(logOddsAt(at))
  );
  const boundaries = quantileBoundaries(reference);
  const sharesBetween = (below: Float64Array) => binShares(boundaries.map((at) => below[at]));
  return {
    edges: Float64Array.from(boundaries, logOddsAt),
    background: sharesBetween(reference),
    shareBelow(k, logOdds) {
      const position = clamp(gridPosition(logOdds), 0, CELLS - 1e-9);
      const [at, part] = [Math.floor(position), position % 1];
      const seen = (1 - part) * cumulatives[k][at] + part * cumulatives[k][at + 1];
      // One more row, spread widely, stands for the tails that training missed.
      return (seen * byClass[k].total + logistic(logOdds / 2)) / (byClass[k].total + 1);
    },
    sharesOf: (sample) => sharesBetween(gridCumulative(sample)),
  };
}
