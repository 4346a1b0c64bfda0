/**
 * A distance that is convex and a sum over entries, with the derivatives that let Newton's method
 * find the best mixture exactly. Nothing here checks its input.
 */
export interface Divergence {
  value(p: ArrayLike<number>, q: ArrayLike<number>): number;
  /** Writes the first and second derivative in each entry of `p`, of `value` or a rising function of it. */
  differentiate(
    p: Float64Array,
    q: Float64Array,
    slopes: Float64Array,
    curvatures: Float64Array,
  ): void;
  /** The Newton step in α for p = (1 − α)·from + α·to, in one pass, where speed is worth the lines. */
  stepAlong?(from: Float64Array, to: Float64Array, q: Float64Array, alpha: number): number;
  /** Whether the curvatures are only upper bounds, so that Newton's method converges linearly. */
  readonly isMajorized?: boolean;
}

/** Stands in for 0 in a derivative, which is then huge with the right sign, and not NaN. */
export const NEARLY_ZERO = 1e-100;

/** Stands in for 0 in the Jeffreys divergence, which would be infinite. */
const JEFFREYS_FLOOR = 1e-20;

const hellinger: Divergence = {
  value(p, q) {
    let total = 0;
    for (let i = 0; i < p.length; i++) {
      const gap = Math.sqrt(p[i]) - Math.sqrt(q[i]);
      total += gap * gap;
    }
    return Math.sqrt(total / 2);
  },
  differentiate(p, q, slopes, curvatures) {
    for (let i = 0; i < p.length; i++) {
      const inverse = 1 / (p[i] + NEARLY_ZERO);
      const root = Math.sqrt(q[i] * inverse);
      slopes[i] = 1 - root;
      curvatures[i] = root * inverse / 2;
    }
  },
  stepAlong(from, to, q, alpha) {
    let slope = 0;
    let curvature = 0;
    for (let i = 0; i < from.length; i++) {
      const change = to[i] - from[i];
      const inverse = 1 / ((1 - alpha) * from[i] + alpha * to[i] + NEARLY_ZERO);
      const root = Math.sqrt(q[i] * inverse);
      slope += (1 - root) * change;
      curvature += root * inverse * change * change / 2;
    }
    return slope === 0 ? 0 : -slope / curvature;
  },
};

const topsoe: Divergence = {
  value(p, q) {
    let total = 0;
    for (let i = 0; i < p.length; i++) {
      const middle = (p[i] + q[i]) / 2;
      if (p[i] > 0) total += p[i] * Math.log(p[i] / middle);
      if (q[i] > 0) total += q[i] * Math.log(q[i] / middle);
    }
    return Math.max(total, 0);
  },
  differentiate(p, q, slopes, curvatures) {
    for (let i = 0; i < p.length; i++) {
      const own = p[i] + NEARLY_ZERO;
      const inverse = 1 / (own + q[i]);
      slopes[i] = Math.log(2 * own * inverse);
      curvatures[i] = q[i] * inverse / own;
    }
  },
};

const probsymm: Divergence = {
  value(p, q) {
    let total = 0;
    for (let i = 0; i < p.length; i++) {
      const gap = p[i] - q[i];
      if (gap !== 0) total += gap * gap / (p[i] + q[i]);
    }
    return 2 * total;
  },
  differentiate(p, q, slopes, curvatures) {
    for (let i = 0; i < p.length; i++) {
      const inverse = 1 / (p[i] + q[i] + NEARLY_ZERO);
      const share = q[i] * inverse;
      slopes[i] = 2 - 8 * share * share;
      curvatures[i] = 16 * share * share * inverse;
    }
  },
};

const jeffreys: Divergence = {
  value(p, q) {
    let total = 0;
    for (let i = 0; i < p.length; i++) {
      total += (p[i] - q[i]) * Math.log((p[i] + JEFFREYS_FLOOR) / (q[i] + JEFFREYS_FLOOR));
    }
    return total;
  },
  differentiate(p, q, slopes, curvatures) {
    for (let i = 0; i < p.length; i++) {
      const inverse = 1 / (p[i] + JEFFREYS_FLOOR);
      const ratio = (q[i] + JEFFREYS_FLOOR) * inverse;
      slopes[i] = 1 - ratio - Math.log(ratio);
      curvatures[i] = (1 + ratio) * inverse;
    }
  },
};

const squaredEuclidean: Divergence = {
  value(p, q) {
    let total = 0;
    for (let i = 0; i < p.length; i++) total += (p[i] - q[i]) * (p[i] - q[i]);
    return total;
  },
  differentiate(p, q, slopes, curvatures) {
    for (let i = 0; i < p.length; i++) {
      slopes[i] = 2 * (p[i] - q[i]);
      curvatures[i] = 2;
    }
  },
};

/** The name of a built-in distance. */
export type DistanceName = "hellinger" | "topsoe" | "probsymm" | "jeffreys" | "squaredEuclidean";

/** The built-in distances. */
export const divergences: Readonly<Record<DistanceName, Divergence>> = {
  hellinger,
  topsoe,
  probsymm,
  jeffreys,
  squaredEuclidean,
};

/** −Σ q·ln p: the negative log-likelihood of rows with weights `q` and densities `p`. */
export const crossEntropy: Divergence = {
  value(p, q) {
    let total = 0;
    for (let i = 0; i < p.length; i++) total -= q[i] * Math.log(p[i] + NEARLY_ZERO);
    return total;
  },
  differentiate(p, q, slopes, curvatures) {
    for (let i = 0; i < p.length; i++) {
      const inverse = 1 / (p[i] + NEARLY_ZERO);
      slopes[i] = -q[i] * inverse;
      curvatures[i] = q[i] * inverse * inverse;
    }
  },
  stepAlong(from, to, q, alpha) {
    let slope = 0;
    let curvature = 0;
    for (let i = 0; i < from.length; i++) {
      const change = to[i] - from[i];
      const inverse = 1 / ((1 - alpha) * from[i] + alpha * to[i] + NEARLY_ZERO);
      const score = inverse * change;
      slope -= q[i] * score;
      curvature += q[i] * score * score;
    }
    return slope === 0 ? 0 : -slope / curvature;
  },
};
