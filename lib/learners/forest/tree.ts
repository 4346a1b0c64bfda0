import type { Sample } from "../../core/sample.ts";

/** The column of a node that is a leaf. */
export const LEAF = -1;

/** A decision tree. Its nodes are in depth-first order, so a node's left child is the next one. */
export interface Tree {
  readonly kind: "tree";
  /** The column that each node splits on, or {@linkcode LEAF}. */
  readonly columns: Int32Array;
  /** A row goes left if its value is at most this. */
  readonly thresholds: Float64Array;
  /**
   * Of a split, its right child. Of a leaf with one class, that class. Of a mixed leaf, the number
   * of classes plus its row in `shares`.
   */
  readonly links: Int32Array;
  /** The class shares of the mixed leaves, row after row. */
  readonly shares: Float64Array;
}

/** Adds the class shares of each row's leaf to `totals`. With `skipped`, only where that is 0. */
export function addTreeScores(
  { columns, thresholds, links, shares }: Tree,
  { values, rows, width }: Sample,
  totals: Float64Array,
  skipped?: Int32Array,
): void {
  const classCount = totals.length / rows;
  for (let row = 0; row < rows; row++) {
    if (skipped !== undefined && skipped[row] !== 0) continue;
    let node = 0;
    for (let column = columns[0]; column !== LEAF; column = columns[node]) {
      node = values[row * width + column] <= thresholds[node] ? node + 1 : links[node];
    }
    const link = links[node];
    if (link < classCount) {
      totals[row * classCount + link]++;
      continue;
    }
    const first = (link - classCount) * classCount;
    for (let k = 0; k < classCount; k++) totals[row * classCount + k] += shares[first + k];
  }
}
