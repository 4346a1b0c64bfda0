import { concatenate, type Sample } from "../../core/sample.ts";
import { polynomial, type Profile, type Separation, type Summer } from "./profile.ts";

/** Writes the separation of `query` from each row, and returns the least. */
function separate(
  { values, rows, width }: Sample,
  query: Float64Array,
  separation: Separation,
  results: Float64Array,
): number {
  let least = Infinity;
  for (let row = 0; row < rows; row++) {
    let total = 0;
    for (let j = 0; j < width; j++) {
      const gap = values[row * width + j] - query[j];
      total += gap * gap;
    }
    results[row] = separation === "euclidean" ? Math.sqrt(total) : total;
    least = Math.min(least, results[row]);
  }
  return least;
}

/** Sums over every pair in plain TypeScript: the oracle of the fast paths, and their fallback. */
export function plainPairSums(groups: readonly Sample[], profile: Profile): Summer {
  const points = concatenate(groups);
  const { scale } = profile;
  const term = profile.kind === "decay"
    ? (x: number, nearest: number) => Math.exp(scale * (nearest - x))
    : (x: number) => x < profile.limit ? polynomial(profile.coefficients, scale * x) : 0;
  return ({ values: coordinates, rows, width }) => {
    const values = new Float64Array(rows * groups.length);
    const logScales = new Float64Array(rows);
    const separations = new Float64Array(points.rows);
    for (let row = 0; row < rows; row++) {
      const query = coordinates.subarray(row * width, (row + 1) * width);
      const nearest = separate(points, query, profile.separation, separations);
      if (profile.kind === "decay") logScales[row] = -scale * nearest;
      for (let k = 0, at = 0; k < groups.length; k++) {
        let total = 0;
        for (const end = at + groups[k].rows; at < end; at++) {
          total += points.weights[at] * term(separations[at], nearest);
        }
        values[row * groups.length + k] = Math.max(total, 0) / groups[k].total;
      }
    }
    return { values, logScales };
  };
}
