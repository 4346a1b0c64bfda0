import { column, type Sample, tally } from "../core/sample.ts";
import { countBelow } from "../core/statistics.ts";

/** A column as small integers in the order of its values. Splits on them are still exact. */
export interface RankedColumn {
  /** The distinct values, ascending. */
  readonly levels: Float64Array;
  /** Each row's index in `levels`. */
  readonly ranks: Int32Array;
}

/** Ranks every column. This is the only sorting of values that a whole forest needs. */
export function rankColumns(features: Sample): RankedColumn[] {
  const { rows, width } = features;
  return Array.from({ length: width }, (_, j) => {
    const sample = column(features, j);
    const levels = tally(sample).values.slice();
    const ranks = new Int32Array(rows);
    for (let row = 0; row < rows; row++) ranks[row] = countBelow(levels, sample.values[row]);
    return { levels, ranks };
  });
}
