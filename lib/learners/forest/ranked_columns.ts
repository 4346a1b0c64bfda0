import { column, type Sample, tally } from "../../core/sample.ts";
import { countBelow } from "../../core/statistics.ts";

/** A column as small integers in the order of its values. Splits on them are still exact. */
export interface RankedColumn {
  /** The distinct values, ascending. */
  readonly levels: Float64Array;
  /** Each row's index in `levels`. */
  readonly ranks: Int32Array;
}

function ranksAmong(levels: Float64Array, values: Float64Array): Int32Array {
  const ranks = new Int32Array(values.length);
  for (let row = 0; row < values.length; row++) ranks[row] = countBelow(levels, values[row]);
  return ranks;
}

/** Ranks every column. This is the only sorting of values that a whole forest needs. */
export function rankColumns(features: Sample): RankedColumn[] {
  return Array.from({ length: features.width }, (_, j) => {
    const sample = column(features, j);
    const levels = tally(sample).values.slice();
    return { levels, ranks: ranksAmong(levels, sample.values) };
  });
}
