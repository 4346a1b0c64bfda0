import { type FeatureRows, fullWidth } from "../feature_rows.ts";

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

/** The leaf that a row reaches, whose features are in `values` from `start` on. */
function leafOf({ columns, thresholds, links }: Tree, values: Float64Array, start: number): number {
  let node = 0;
  for (let column = columns[0]; column !== LEAF; column = columns[node]) {
    node = values[start + column] <= thresholds[node] ? node + 1 : links[node];
  }
  return node;
}

/** As `leafOf`, for a row with sparse columns. It is written out in `spread`, which is left all 0 there. */
function sparseLeafOf(
  tree: Tree,
  features: FeatureRows,
  row: number,
  spread: Float64Array,
): number {
  const { width } = features;
  const { starts, columns, values } = features.sparse!;
  for (let j = 0; j < width; j++) spread[j] = features.values[row * width + j];
  for (let at = starts[row]; at < starts[row + 1]; at++) spread[width + columns[at]] = values[at];
  const leaf = leafOf(tree, spread, 0);
  for (let at = starts[row]; at < starts[row + 1]; at++) spread[width + columns[at]] = 0;
  return leaf;
}

/** Adds the class shares of each row's leaf to `totals`. With `skipped`, only where that is 0. */
export function addTreeScores(
  tree: Tree,
  features: FeatureRows,
  totals: Float64Array,
  skipped?: Int32Array,
): void {
  const { links, shares } = tree;
  const { values, rows, width, sparse } = features;
  const spread = sparse && new Float64Array(fullWidth(features));
  const classCount = totals.length / rows;
  for (let row = 0; row < rows; row++) {
    if (skipped !== undefined && skipped[row] !== 0) continue;
    const link =
      links[spread ? sparseLeafOf(tree, features, row, spread) : leafOf(tree, values, row * width)];
    if (link < classCount) {
      totals[row * classCount + link]++;
      continue;
    }
    const first = (link - classCount) * classCount;
    for (let k = 0; k < classCount; k++) totals[row * classCount + k] += shares[first + k];
  }
}
