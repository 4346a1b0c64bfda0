import type { Sample } from "../../core/sample.ts";
import { sumRows } from "../solvers/matrix.ts";
import type { Summer } from "./profile.ts";

/** The mean of a kernel over all pairs of a group's row and a sample's row, for each group. */
export type MeanKernels = (sample: Sample) => Float64Array;

/** Averages sums over their queries. */
export function meansOf(sums: Summer): MeanKernels {
  return (sample) => {
    const { values, logScales } = sums(sample);
    return sumRows(
      values,
      logScales.map((logScale, row) => Math.exp(logScale) * sample.weights[row] / sample.total),
    );
  };
}
