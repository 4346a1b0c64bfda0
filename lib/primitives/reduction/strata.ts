/** Rows lined up for thinning. Each list is in that order, not in the order of the rows. */
export interface Strata {
  /** The row numbers: each stratum's together, and similar rows next to each other. */
  readonly order: Uint32Array;
  /** Each row's stratum. Weight never passes from one stratum to another. */
  readonly strata: Uint32Array;
  /** Each row's sampling rate, relative to that of a row in the bulk. */
  readonly rates: Float64Array;
}

/** How many e-folds of a tail get, over all classes, as many kept rows as the bulk does. */
const TAIL_DEPTH = 10;

/**
 * The relative sampling rate of a row beyond which lies the share `tail` of the weight. The first
 * term bounds the absolute error of a distribution function. The second gives every e-fold of a
 * tail equally many rows, which bounds the relative error of a rare class's share.
 */
export function samplingRate(tail: number, classes: number): number {
  return 1 + 1 / (TAIL_DEPTH * classes * tail);
}

/** From 0 to 1 as the score is, but with room near both ends, where classifiers crowd. */
export function stretch(score: number): number {
  const near = Math.sqrt(Math.abs(score));
  return near / (near + Math.sqrt(Math.abs(1 - score)));
}
