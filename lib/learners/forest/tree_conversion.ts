import { argmax } from "../../core/statistics.ts";
import { LEAF, type Tree } from "./tree.ts";

interface MlNode {
  splitColumn: number;
  splitValue: number;
  left?: MlNode;
  right?: MlNode;
  /** Of a leaf: one row, with the share of each label. */
  distribution: { getRow(index: number): number[] };
}

/** What is read of the `baseModel` that an ml-random-forest forest's `toJSON` gives. */
export interface MlForest {
  isClassifier: boolean;
  /** For each tree, the columns that it sees. */
  indexes: number[][];
  estimators: { root: MlNode }[];
  /** How many columns each tree sees, and the option that set it. */
  n: number;
  maxFeatures: number;
}

/** The largest double below `value`: it turns that package's `x < value` into our `x <= …`. */
function justBelow(value: number): number {
  if (value === 0) return -Number.MIN_VALUE;
  const bits = new BigInt64Array(Float64Array.of(value).buffer);
  bits[0] += value > 0 ? -1n : 1n;
  return new Float64Array(bits.buffer)[0];
}

/**
 * The forest's trees in our layout, where they vote as `predictionValues` does, and can be sent to
 * a worker and saved. A leaf's link is the label that it votes for.
 */
export function convertTrees({ estimators, indexes }: MlForest): Tree[] {
  return estimators.map(({ root }, tree) => {
    const [columns, thresholds, links]: number[][] = [[], [], []];
    const visit = ({ left, right, splitColumn, splitValue, distribution }: MlNode) => {
      const node = columns.length;
      const isSplit = left && right;
      columns.push(isSplit ? indexes[tree][splitColumn] : LEAF);
      thresholds.push(isSplit ? justBelow(splitValue) : 0);
      links.push(isSplit ? 0 : argmax(distribution.getRow(0)));
      if (!isSplit) return;
      visit(left);
      links[node] = columns.length;
      visit(right);
    };
    visit(root);
    return {
      kind: "tree",
      columns: Int32Array.from(columns),
      thresholds: Float64Array.from(thresholds),
      links: Int32Array.from(links),
      shares: new Float64Array(),
    };
  });
}

/** The labels that reached some leaf in training, ascending. */
export function labelsSeen({ estimators }: MlForest): number[] {
  const seen = new Set<number>();
  const visit = ({ left, right, distribution }: MlNode): void => {
    if (left && right) [left, right].forEach(visit);
    else distribution.getRow(0).forEach((share, label) => share > 0 && seen.add(label));
  };
  for (const { root } of estimators) visit(root);
  return [...seen].sort((a, b) => a - b);
}
