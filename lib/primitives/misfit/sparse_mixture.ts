import { normalize, sum } from "../../core/statistics.ts";

const MOST_SWEEPS = 300;

/** In units of chi-squared, far below anything that changes a p-value. */
const NEGLIGIBLE_GAIN = 1e-4;

/**
 * The shares of the mixture of `components` that is nearest to `target`, by least squares with each
 * cell scaled to unit variance. With many classes each reaches few cells, and a sweep of coordinate
 * descent costs only those, where an exact solver costs classes³. An augmented Lagrangian keeps the
 * shares' sum at 1.
 */
export function sparseMixture(
  components: readonly Float64Array[],
  target: Float64Array,
  scales: Float64Array,
  start: readonly number[],
): number[] {
  const shares = Float64Array.from(start);
  const residuals = target.map((share, i) => share * scales[i]);
  const columns = components.map((cells, k) => {
    const [reached, values]: number[][] = [[], []];
    let norm = 0;
    for (let i = 0; i < cells.length; i++) {
      if (cells[i] === 0) continue;
      const value = cells[i] * scales[i];
      reached.push(i);
      values.push(value);
      norm += value * value;
      residuals[i] -= shares[k] * value;
    }
    return { reached, values, norm };
  });
  // The curvature that the cells themselves give the sum, were no two classes to share a cell.
  const penalty = 1 / sum(columns.map(({ norm }) => 1 / norm));
  let [excess, multiplier] = [sum(shares) - 1, 0];
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    let gain = 0;
    columns.forEach(({ reached, values, norm }, k) => {
      let slope = -multiplier - penalty * excess;
      for (let j = 0; j < reached.length; j++) slope += values[j] * residuals[reached[j]];
      const step = Math.max(slope / (norm + penalty), -shares[k]);
      for (let j = 0; j < reached.length; j++) residuals[reached[j]] -= step * values[j];
      shares[k] += step;
      excess += step;
      gain += norm * step * step;
    });
    multiplier += penalty * excess;
    if (gain + penalty * excess * excess < NEGLIGIBLE_GAIN) break;
  }
  return sum(shares) > 0 ? normalize(shares) : [...start];
}
