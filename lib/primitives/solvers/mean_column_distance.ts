import { distanceName, type Measure, resolveMeasure } from "../distances.ts";
import { type Divergence, divergences } from "../divergences.ts";
import { allAlike, type Match, mix } from "./least_squares.ts";
import { matcher } from "./nearest_mixture.ts";
import { asColumns } from "./matrix.ts";
import { mixtureSolver } from "./simplex_newton.ts";

/** The mean of a distance over the pieces, of one length, of two vectors. */
function meanOverPieces(distance: Divergence["value"], length: number): Divergence["value"] {
  return (p, q) => {
    const [first, second] = [p, q].map((vector) => Float64Array.from(vector));
    let total = 0;
    for (let at = 0; at < p.length; at += length) {
      total += distance(first.subarray(at, at + length), second.subarray(at, at + length));
    }
    return total * length / p.length;
  };
}

/**
 * A sum of Hellinger distances is a sum of square roots. Each lies below its tangent, which gives a
 * majorisation, as in iteratively reweighted least squares: a piece's derivatives over its distance.
 */
function hellingerOverPieces(length: number): Divergence {
  return {
    value: meanOverPieces(divergences.hellinger.value, length),
    isMajorized: true,
    differentiate(p, q, slopes, curvatures) {
      divergences.hellinger.differentiate(p, q, slopes, curvatures);
      for (let start = 0; start < p.length; start += length) {
        let squared = 1e-12;
        for (let i = start; i < start + length; i++) {
          squared += p[i] > 0 ? p[i] * slopes[i] * slopes[i] : q[i];
        }
        const weight = 1 / Math.sqrt(squared);
        for (let i = start; i < start + length; i++) {
          slopes[i] *= weight;
          curvatures[i] *= weight;
        }
      }
    },
  };
}

/**
 * Prepares to find the mixture with the least mean distance to a target, over histograms of `bins`
 * bins that lie end to end. Gives `undefined` if all mixtures are alike.
 */
export function columnMatcher(
  components: readonly Float64Array[],
  bins: number,
  measure: Measure,
): ((target: Float64Array) => Match) | undefined {
  if (allAlike(components)) return undefined;
  const name = distanceName(measure);
  const meanDistance = meanOverPieces(resolveMeasure(measure).value, bins);
  const match = matcher(components, name ?? meanDistance);
  // The other built-in distances add up over pieces. For Hellinger their sum of squares is the start.
  const refine = name === "hellinger" && components[0].length > bins
    ? mixtureSolver(asColumns(components), components.length, hellingerOverPieces(bins))
    : undefined;
  return (target) => {
    const { prevalence } = match(target);
    // The sum has a cusp wherever a piece fits exactly, so the start is moved a little off any.
    return refine?.(target, prevalence.map((share) => share + 1e-6)) ??
      { prevalence, distance: meanDistance(mix(components, prevalence), target) };
  };
}
