import { covariance, EigenvalueDecomposition, Matrix } from "ml-matrix";
import { dot } from "../../core/statistics.ts";
import { chiSquaredQuantile } from "../../primitives/distributions.ts";

/** The points within a Mahalanobis distance of a mean: the image of the unit ball. */
export interface Ellipsoid {
  readonly mean: readonly number[];
  /** Row i says how far coordinate i moves along each of the ball's axes. */
  readonly axes: readonly number[][];
  /** The logarithm of its volume over the unit ball's. */
  readonly logScale: number;
  contains(point: readonly number[]): boolean;
  /** Where a point of the unit ball lands. */
  at(unit: readonly number[]): number[];
}

/** An eigenvalue of a correlation matrix below this is round-off. */
const FLAT = 1e-12;

/** Keeps a coordinate that never varies from being divided by 0. */
const LEAST_DEVIATION = 1e-15;

/**
 * The ellipsoid that holds `level` of the normal distribution with the points' mean and covariance.
 * Along a direction in which they never vary it is flat, where a pseudo-inverse would make it endless.
 */
export function fitEllipsoid(points: number[][], level: number): Ellipsoid {
  if (points[0].length === 0) {
    return { mean: [], axes: [], logScale: 0, contains: () => true, at: () => [] };
  }
  const table = new Matrix(points);
  const mean = table.mean("column");
  // Standardised, so that a rare class's small variance is not taken for round-off.
  const deviations = table.standardDeviation("column").map((own) => Math.max(own, LEAST_DEVIATION));
  const correlations = covariance(table.subRowVector(mean).divRowVector(deviations));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(correlations, {
    assumeSymmetric: true,
  });
  const rank = realEigenvalues.filter((value) => value > FLAT).length;
  const radius = Math.sqrt(chiSquaredQuantile(level, Math.max(rank, 1)));
  const lengths = realEigenvalues.map((value) => radius * Math.sqrt(Math.max(value, FLAT)));
  const axes = eigenvectorMatrix.clone().mulRowVector(lengths).mulColumnVector(deviations)
    .to2DArray();
  const inverse = eigenvectorMatrix.transpose().divRowVector(deviations).divColumnVector(lengths)
    .to2DArray();
  return {
    mean,
    axes,
    logScale: [...lengths, ...deviations].reduce((total, own) => total + Math.log(own), 0),
    contains(point) {
      const offset = point.map((value, i) => value - mean[i]);
      let squared = 0;
      return inverse.every((row) => (squared += dot(row, offset) ** 2) <= 1);
    },
    at: (unit) => axes.map((row, i) => mean[i] + dot(row, unit)),
  };
}
