// K shares have K − 1 free coordinates. Mahalanobis distances are the same in any linear choice of
// them, so dropping one class gives the ellipse of the covariance's pseudo-inverse, and log-ratios
// to one class give that of the centred (CLR) or isometric (ILR) log-ratios.
import type { Interval } from "../../core/estimate.ts";
import { sum } from "../../core/statistics.ts";
import { softmax } from "../../primitives/softmax.ts";
import type { Ellipsoid } from "./ellipsoid.ts";

/** Free coordinates for shares that sum to 1. The last class is the reference. */
export interface Chart {
  coordinatesOf(shares: readonly number[]): number[];
  sharesAt(coordinates: readonly number[]): number[];
  /** The logarithm of the shares' volume for each unit of the coordinates'. */
  logJacobian(shares: readonly number[]): number;
  /** Bounds on each share that hold all over an ellipsoid. */
  boundsOf(ellipsoid: Ellipsoid): Interval;
}

/** The shares themselves. */
export const EUCLIDEAN: Chart = {
  coordinatesOf: (shares) => shares.slice(0, -1),
  sharesAt: (coordinates) => [...coordinates, 1 - sum(coordinates)],
  logJacobian: () => 0,
  boundsOf({ mean, axes }) {
    const last = axes.map((_, axis) => sum(axes.map((row) => row[axis])));
    const reaches = [...axes, last].map((row) => Math.hypot(...row));
    const centre = this.sharesAt(mean);
    return {
      low: centre.map((share, k) => Math.max(share - reaches[k], 0)),
      high: centre.map((share, k) => Math.min(share + reaches[k], 1)),
    };
  },
};

/** Log-ratios of the shares, each first raised to its class's floor, which is above 0. */
export function aitchisonChart(floors: readonly number[]): Chart {
  return {
    coordinatesOf(shares) {
      const logs = shares.map((share, k) => Math.log(Math.max(share, floors[k])));
      return logs.slice(0, -1).map((log) => log - logs.at(-1)!);
    },
    sharesAt(coordinates) {
      const shares = Float64Array.of(...coordinates, 0);
      softmax(shares);
      return Array.from(shares);
    },
    logJacobian: (shares) => sum(shares.map(Math.log)),
    boundsOf({ mean, axes }) {
      const [logs, rows] = [[...mean, 0], [...axes, axes.map(() => 0)]];
      // A share is 1 over the sum of the others' ratios to it, and each ratio has its own range.
      const extreme = (sign: number) =>
        rows.map((own, k) => {
          const ratios = rows.map((row, j) => {
            const reach = Math.hypot(...row.map((step, axis) => step - own[axis]));
            return Math.exp(logs[j] - logs[k] + sign * reach);
          });
          return 1 / sum(ratios);
        });
      return { low: extreme(1).map((low, k) => low > floors[k] ? low : 0), high: extreme(-1) };
    },
  };
}
