import { dot, normalize, sum } from "../../core/statistics.ts";
import { factorCholesky } from "../../primitives/solvers/cholesky.ts";
import type { SmoothDensity } from "./hamiltonian.ts";
import type { MixtureModel } from "./mixture_model.ts";

const softplus = (x: number): number => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));

/**
 * A mixture's posterior in coordinates x where it is nearly normal, and has no edge.
 *
 * The shares are masses over their sum, which is given a gamma distribution about as wide as theirs.
 * A mass is softplus(x) standard deviations: linear far from 0, where a logarithm would bend the ridge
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
  const units = deviations.map((deviation, k) => deviation / (1 + Math.log1p(powers[k])));
  const start = Float64Array.from(centre, (share, k) => {
    const height = share / units[k];
    return height + Math.log(-Math.expm1(-height));
  });
  const stretches = units.map((unit, k) => unit / (1 + Math.exp(-start[k])));
  const metric = information.map((entry, at) =>
    (entry + sumShape) * stretches[Math.floor(at / size)] * stretches[at % size]
  );
  factorCholesky(metric, size);

  // At the latest point: each mass, its logarithm's derivative, and that derivative's own.
  const [masses, growths, bends, offset] = [0, 0, 0, 0].map(() => new Float64Array(size));
  let total = 1;
  function moveTo(point: Float64Array): void {
    total = 0;
    for (let k = 0; k < size; k++) {
      const x = Math.max(point[k], -700), power = powers[k];
      const height = softplus(x), logistic = 1 / (1 + Math.exp(-x));
      const growth = logistic / height;
      masses[k] = units[k] * height * (power > 0 ? logistic ** power : 1);
      growths[k] = growth + power * (1 - logistic);
      bends[k] = (1 - logistic) * (growth - power * logistic) - growth * growth;
      total += masses[k];
    }
    for (let k = 0; k < size; k++) offset[k] = masses[k] / total - centre[k];
  }

  return {
    start,
    metric,
    logDensity(point) {
      moveTo(point);
      let log = model.logLikelihood(offset) + sumShape * (Math.log(total) - (total - 1));
      for (let k = 0; k < size; k++) {
        // In logarithms, since a mass may underflow.
        const x = point[k];
        const logMass = (x < -700 ? x : Math.log(softplus(x))) - powers[k] * softplus(-x);
        log += prior[k] * logMass + Math.log(growths[k]);
      }
      return log - concentration * Math.log(total);
    },
    gradient(point, into) {
      moveTo(point);
      const slopes = model.gradient(offset);
      const shared = sumShape * (1 - total) - concentration - dot(slopes, masses) / total;
      for (let k = 0; k < size; k++) {
        into[k] = (prior[k] + masses[k] * (slopes[k] + shared) / total) * growths[k] +
          bends[k] / growths[k];
      }
    },
    sharesAt(point) {
      moveTo(point);
      return normalize(masses);
    },
  };
}
