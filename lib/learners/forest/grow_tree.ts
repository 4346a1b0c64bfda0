import type { Random } from "../../core/random.ts";
import type { Examples } from "../examples.ts";
import { fullWidth } from "../feature_rows.ts";
import { rankColumns, rankSparse } from "./ranked_columns.ts";
import { SplitFinder } from "./split_finder.ts";
import { LEAF, type Tree } from "./tree.ts";

/** When a tree stops, and how much each split may look at. */
export interface Growth {
  readonly maxDepth: number;
  readonly minLeafRows: number;
  readonly featuresPerSplit: number;
}

/** Puts the rows of rank at most `below` first, and returns where the others start. */
function partition(
  rows: Int32Array,
  spare: Int32Array,
  start: number,
  end: number,
  ranks: Int32Array,
  below: number,
): number {
  let left = start;
  let right = 0;
  // Each row is written to both sides and kept on one: no branch, and the order stays ascending.
  for (let at = start; at < end; at++) {
    const row = rows[at];
    const goesRight = (below - ranks[row]) >>> 31;
    rows[left] = spare[right] = row;
    left += 1 - goesRight;
    right += goesRight;
  }
  for (let i = 0; i < right; i++) rows[left + i] = spare[i];
  return left;
}

/** Halfway between two values; between neighbouring doubles, where there is no such place, the lower. */
function halfway(low: number, high: number): number {
  const middle = low / 2 + high / 2;
  return middle >= low && middle < high ? middle : low;
}

/** Prepares the examples once, and returns a function that grows a tree on a resample of them. */
export function treeGrower(
  { features, codes, classes }: Examples,
  { maxDepth, minLeafRows, featuresPerSplit }: Growth,
): (draws: Int32Array, random: Random) => Tree {
  const [size, width] = [features.rows, fullWidth(features)];
  const ranked = rankColumns(features);
  const sparse = features.sparse && rankSparse(features.sparse);
  const scattered = new Int32Array(sparse ? size : 0);
  const [rows, spare] = [new Int32Array(size), new Int32Array(size)];
  const weights = new Float64Array(size);
  const finder = new SplitFinder(ranked, sparse, codes, classes.length, rows, weights, minLeafRows);
  const order = new Int32Array(width);
  const columns = new Int32Array(2 * size);
  const thresholds = new Float64Array(2 * size);
  const links = new Int32Array(2 * size);

  /**
   * Tries columns in random order until it has seen enough, and one that varies. The first
   * `constant` of `order` are known not to vary in this node; returns how many are known after.
   */
  function findSplit(constant: number, random: Random): number {
    let known = constant;
    let undrawnConstant = constant;
    let untried = width;
    for (let seen = 0; untried > known && (seen < featuresPerSplit || untried === width); seen++) {
      const draw = Math.floor(random() * (undrawnConstant + untried - known));
      if (draw < undrawnConstant) {
        undrawnConstant--;
        continue;
      }
      const at = known + draw - undrawnConstant;
      const column = order[at];
      const to = finder.tryColumn(column) ? --untried : known++;
      order[at] = order[to];
      order[to] = column;
    }
    return known;
  }

  /** Splits the node's rows as the finder says, and returns the threshold and where they part. */
  function applySplit(start: number, end: number): [threshold: number, middle: number] {
    const { column, below, above } = finder;
    if (column < ranked.length) {
      const { ranks, levels } = ranked[column];
      return [
        halfway(levels[below], levels[above]),
        partition(rows, spare, start, end, ranks, below),
      ];
    }
    const { starts, rows: entryRows, ranks, levels } = sparse!;
    const [first, last] = [starts[column - ranked.length], starts[column - ranked.length + 1]];
    for (let at = first; at < last; at++) scattered[entryRows[at]] = ranks[at];
    const middle = partition(rows, spare, start, end, scattered, below);
    for (let at = first; at < last; at++) scattered[entryRows[at]] = 0;
    return [
      halfway(below === 0 ? 0 : levels[first + below - 1], levels[first + above - 1]),
      middle,
    ];
  }

  return (draws, random) => {
    let drawn = 0;
    for (let row = 0; row < size; row++) {
      weights[row] = draws[row] * features.weights[row];
      if (draws[row] > 0) rows[drawn++] = row;
    }
    for (let j = 0; j < width; j++) order[j] = j;
    const shares: number[] = [];
    let nodeCount = 0;
    // A stack of right children, not recursion: a tree can be as deep as it has rows.
    const waiting = [{ parent: 0, start: 0, end: drawn, depth: 0, constant: 0 }];
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      let { start, end, depth, constant } = next;
      links[next.parent] = nodeCount;
      for (;; depth++) {
        const node = nodeCount++;
        finder.enter(start, end);
        if (finder.classCount > 1 && depth < maxDepth && end - start >= 2 * minLeafRows) {
          constant = findSplit(constant, random);
        }
        if (finder.column < 0) {
          columns[node] = LEAF;
          thresholds[node] = 0;
          const isMixed = finder.classCount > 1;
          links[node] = isMixed
            ? classes.length + shares.length / classes.length
            : finder.present[0];
          if (isMixed) { for (const weight of finder.totals) shares.push(weight / finder.total); }
          break;
        }
        const [threshold, middle] = applySplit(start, end);
        columns[node] = finder.column;
        thresholds[node] = threshold;
        waiting.push({ parent: node, start: middle, end, depth: depth + 1, constant });
        end = middle;
      }
    }
    return {
      kind: "tree",
      columns: columns.slice(0, nodeCount),
      thresholds: thresholds.slice(0, nodeCount),
      links: links.slice(0, nodeCount),
      shares: Float64Array.from(shares),
    };
  };
}
