import type { Sample } from "../core/sample.ts";
import { separate } from "./kde/pair_sums_plain.ts";
import { arrangeBlocks, BLOCK, kernelsFor, loadBlocks } from "./simd/blocks.ts";
import { type Kernels, openScratch } from "./simd/kernels.ts";

/** Receives a query's row number and each group's weight among its neighbours, which it may change. */
export type NeighbourVisitor = (row: number, counts: Float64Array) => void;

/** The nearest rows seen so far: the fewest that weigh `wanted`, with all that tie for last. */
class Nearest {
  /** No row farther than this is a neighbour. */
  radius = Infinity;
  #rows: { distance: number; weight: number; group: number }[] = [];

  constructor(readonly wanted: number) {}

  offer(distance: number, weight: number, group: number): void {
    if (distance > this.radius) return;
    const rows = this.#rows;
    let at = rows.length;
    for (; at > 0 && rows[at - 1].distance > distance; at--) rows[at] = rows[at - 1];
    rows[at] = { distance, weight, group };
    for (let i = 0, gathered = 0; i < rows.length && gathered < this.wanted; i++) {
      gathered += rows[i].weight;
      if (gathered >= this.wanted) this.radius = rows[i].distance;
    }
    while (rows[rows.length - 1].distance > this.radius) rows.pop();
  }

  /** Rows that tie for last share the weight that is left, so that their order does not matter. */
  count(counts: Float64Array): Float64Array {
    let [inside, onEdge] = [0, 0];
    for (const { distance, weight } of this.#rows) {
      if (distance < this.radius) inside += weight;
      else onEdge += weight;
    }
    counts.fill(0);
    for (const { distance, weight, group } of this.#rows) {
      counts[group] += distance < this.radius ? weight : weight * (this.wanted - inside) / onEdge;
    }
    return counts;
  }
}

/** Starts a job, and gives a function that offers a query's candidates. */
type Search = () => (query: Float64Array, nearest: Nearest) => void;

function plainSearch(groups: readonly Sample[]): Search {
  const distances = groups.map(({ rows }) => new Float64Array(rows));
  return () => (query, nearest) =>
    groups.forEach((group, k) => {
      separate(group, query, "squared", distances[k]);
      distances[k].forEach((distance, row) => nearest.offer(distance, group.weights[row], k));
    });
}

function simdSearch(kernels: Kernels, groups: readonly Sample[]): Search {
  // With a total of 1, the blocks keep the rows' own weights.
  const blocks = arrangeBlocks(groups.map((group) => ({ ...group, total: 1 })), false);
  const { count, width, points, groupOfBlock } = blocks;
  return () => {
    const scratch = openScratch(kernels);
    const { boundsAt, separationsAt } = loadBlocks(kernels, scratch, blocks);
    const queryAt = scratch.reserve(8 * width);
    const bounds = new Float64Array(kernels.memory.buffer, boundsAt, count);
    const separations = new Float64Array(kernels.memory.buffer, separationsAt, count * BLOCK);
    const coordinates = new Float64Array(kernels.memory.buffer, queryAt, width);
    const visit = (block: number, nearest: Nearest) => {
      if (bounds[block] > nearest.radius || kernels.separateBlock(block) > nearest.radius) return;
      const weights = (block * (width + 1) + width) * BLOCK;
      for (let i = 0; i < BLOCK && points[weights + i] > 0; i++) {
        nearest.offer(separations[block * BLOCK + i], points[weights + i], groupOfBlock[block]);
      }
    };
    return (query, nearest) => {
      coordinates.set(query);
      const closest = kernels.startQuery(queryAt);
      visit(closest, nearest);
      for (let block = 0; block < count; block++) if (block !== closest) visit(block, nearest);
    };
  };
}

/** Prepares to count each group's rows among the `wanted` nearest to each query. */
export function neighbourCounts(
  groups: readonly Sample[],
  wanted: number,
): (queries: Sample, visit: NeighbourVisitor) => void {
  const kernels = kernelsFor(groups);
  const start = kernels ? simdSearch(kernels, groups) : plainSearch(groups);
  return ({ values, rows, width }, visit) => {
    const search = start();
    const counts = new Float64Array(groups.length);
    for (let row = 0; row < rows; row++) {
      const nearest = new Nearest(wanted);
      search(values.subarray(row * width, (row + 1) * width), nearest);
      visit(row, nearest.count(counts));
    }
  };
}
