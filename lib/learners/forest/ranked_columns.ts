import { column, type Sample, tally } from "../../core/sample.ts";
import { countBelow } from "../../core/statistics.ts";
import { ranksAmong } from "../../primitives/ranks.ts";
import { type SparseRows, transpose } from "../feature_rows.ts";

/** A column as small integers in the order of its values. Splits on them are still exact. */
export interface RankedColumn {
  /** The distinct values, ascending. */
  readonly levels: Float64Array;
  /** Each row's index in `levels`. */
  readonly ranks: Int32Array;
}

/** Ranks every column. This is the only sorting of values that a whole forest needs. */
export function rankColumns(features: Sample): RankedColumn[] {
  return Array.from({ length: features.width }, (_, j) => {
    const sample = column(features, j);
    const levels = tally(sample).values.slice();
    return { levels, ranks: ranksAmong(levels, sample.values) };
  });
}

/** Sparse columns, ranked. The zeros, which are left out, have rank 0. */
export interface RankedSparse {
  /** Where each column's entries start, and where the last column's end. */
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  readonly ranks: Int32Array;
  /** Each column's values, ascending. A value's rank is 1 more than its first place among them. */
  readonly levels: Float64Array;
}

/** As {@linkcode rankColumns}, in the memory of the entries alone. */
export function rankSparse(sparse: SparseRows): RankedSparse {
  const { starts, columns: rows, values } = transpose(sparse);
  const [ranks, levels] = [new Int32Array(values.length), new Float64Array(values)];
  for (let j = 0; j < sparse.width; j++) {
    const sorted = levels.subarray(starts[j], starts[j + 1]).sort();
    for (let at = starts[j]; at < starts[j + 1]; at++) {
      ranks[at] = 1 + countBelow(sorted, values[at]);
    }
  }
  return { starts, rows, ranks, levels };
}
