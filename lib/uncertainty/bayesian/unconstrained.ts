import { dot, normalize, sum } from "../../core/statistics.ts";
import { factorCholesky } from "../../primitives/solvers/cholesky.ts";
import type { SmoothDensity } from "./hamiltonian.ts";
import type { MixtureModel } from "./mixture_model.ts";

/**
 * A mixture's posterior in coordinates x where it is nearly normal, and has no edge.
 *
 * The shares are masses over their sum, which is given a gamma distribution about as wide as theirs.
 * A mass is 2·softplus(x) standard deviations: linear far from 0, where a logarithm would bend the ridge
 * between two classes that are easily confused, and exponential near 0. Under a prior below 1 it falls
 * faster still, by a power of the logistic function, which draws in the long tail towards 0.
 */
export function unconstrained(model: MixtureModel): SmoothDensity {
  const { prior, centre, information, variances } = model;
  const size = centre.length;
  const concentration = sum(prior);
  const sumShape = Math.max(1 / Math.max(...variances) / 4, size);
  const powers = prior.map((own) => Math.max(1 / own - 1, 0));
  const deviations = centre.map((share, k) => Math.sqrt(variances[k] + share ** 2 / sumShape));
  const units = deviations.map((deviation, k) => 2 * deviation / (1 + Math.log1p(powers[k])));
  const start = Float64Array.from(centre, (share, k) => {
    const height = share / units[k];
    return height + Math.log(-Math.expm1(-height));
  });
  const stretches = units.map((unit, k) => unit / (1 + Math.exp(-start[k])));
  const metric = information.map((entry, at) =>
    (entry + sumShape) * stretches[Math.floor(at / size)] * stretches[at % size]
  );
  factorCholesky(metric, size);

  // At the point last visited: softplus(x), the logistic function, each mass, its logarithm's
  // derivative, and that derivative's own.
  const [heights, logistics, masses, growths, bends, offset] = Array.from(
    { length: 6 },
    () => new Float64Array(size),
  );
  let total = 1;

  return {
    start,
    metric,
    moveTo(point, gradient) {
      total = 0;
      for (let k = 0; k < size; k++) {
        const x = point[k], power = powers[k];
        const small = Math.exp(-Math.abs(x));
        const height = heights[k] = Math.max(x, 0) + Math.log1p(small);
        const logistic = logistics[k] = (x < 0 ? small : 1) / (1 + small);
        const growth = logistic / height;
        total += masses[k] = units[k] * height * (power > 0 ? logistic ** power : 1);
        growths[k] = growth + power * (1 - logistic);
        bends[k] = (1 - logistic) * (growth - power * logistic) - growth * growth;
      }
      for (let k = 0; k < size; k++) offset[k] = masses[k] / total - centre[k];
      const slopes = model.gradientAt(offset);
      const shared = sumShape * (1 - total) - concentration - dot(slopes, masses) / total;
      for (let k = 0; k < size; k++) {
        gradient[k] = (prior[k] + masses[k] * (slopes[k] + shared) / total) * growths[k] +
          bends[k] / growths[k];
      }
    },
    logDensity() {
      let log = model.logLikelihood() + sumShape * (Math.log(total) - (total - 1));
      for (let k = 0; k < size; k++) {
        // In logarithms, since a mass may underflow.
        log += prior[k] * Math.log(heights[k]) + Math.log(growths[k]);
        if (powers[k] > 0) log += prior[k] * powers[k] * Math.log(logistics[k]);
      }
      return log - concentration * Math.log(total);
    },
    shares: () => normalize(masses),
  };
}
