import type { Sample } from "../../core/sample.ts";
import { sumRows } from "../solvers/matrix.ts";
import type { Summer } from "./profile.ts";

/** A sample's kernel mean embedding against each group's: the mean of a kernel over all pairs of their rows. */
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
