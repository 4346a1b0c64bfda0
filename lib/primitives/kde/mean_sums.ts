import type { Sample } from "../../core/sample.ts";
import type { Summer } from "./profile.ts";

/** The mean of a profile over all pairs of a group's row and a query, for each group. */
export function meanSums(sums: Summer, queries: Sample): Float64Array {
  const { values, logScales } = sums(queries);
  const means = new Float64Array(values.length / queries.rows);
  for (let row = 0; row < queries.rows; row++) {
    const scale = Math.exp(logScales[row]) * queries.weights[row] / queries.total;
    for (let k = 0; k < means.length; k++) means[k] += scale * values[row * means.length + k];
  }
  return means;
}

/** The same between every two of the groups themselves, as a flat, symmetric matrix. */
export function gramOf(sums: Summer, groups: readonly Sample[]): Float64Array {
  const means = groups.map((group) => meanSums(sums, group));
  return Float64Array.from(
    means.flatMap((row, k) => Array.from(row, (mean, l) => (mean + means[l][k]) / 2)),
  );
}
