import { largestSquaredNorm, type Sample } from "../../core/sample.ts";
import { argmin, dot } from "../../core/statistics.ts";
import { Nearest } from "./shortlist.ts";
import { arrangeBlocks, BLOCK, kernelsFor, loadBlocks } from "../simd/blocks.ts";
import { type Kernels, openScratch } from "../simd/instance.ts";

/** Receives a query's row number and each group's weight among its neighbours, which it may change. */
export type NeighbourVisitor = (row: number, counts: Float64Array) => void;

/** Starts a job, and gives a function that offers a query's candidates. */
type Search = () => (query: Float64Array, nearest: Nearest) => void;

function offerRow(
  { values, weights }: Sample,
  row: number,
  group: number,
  query: Float64Array,
  nearest: Nearest,
): void {
  let distance = 0;
  for (let j = 0, at = row * query.length; j < query.length; j++, at++) {
    distance += (values[at] - query[j]) * (values[at] - query[j]);
  }
  nearest.offer(distance, weights[row], group);
}

function plainSearch(groups: readonly Sample[]): Search {
  return () => (query, nearest) =>
    groups.forEach((group, k) => {
      for (let row = 0; row < group.rows; row++) offerRow(group, row, k, query, nearest);
    });
}

/** Past this length a row's square could overflow in single precision. */
const LONGEST_ROW = 1e15;

/** Sifts the rows in single precision, allowing for its rounding, and offers those that pass. */
function simdSearch(kernels: Kernels, groups: readonly Sample[]): Search {
  const blocks = arrangeBlocks(groups, true);
  const { count, width, members, groupOfBlock } = blocks;
  const longest = Math.sqrt(Math.max(...groups.map(largestSquaredNorm)));
  return () => {
    const scratch = openScratch(kernels);
    const { boundsAt, separationsAt } = loadBlocks(kernels, scratch, blocks);
    const queryAt = scratch.reserve(8 * width);
    const bounds = new Float32Array(kernels.memory.buffer, boundsAt, count);
    const separations = new Float32Array(kernels.memory.buffer, separationsAt, count * BLOCK);
    const coordinates = new Float64Array(kernels.memory.buffer, queryAt, width);
    return (query, nearest) => {
      const size = longest + Math.sqrt(dot(query, query));
      if (size > LONGEST_ROW) return plainSearch(groups)()(query, nearest);
      const slack = size * (width + 4) * 2 ** -23 + 1e-18;
      let reach = Infinity;
      const offerBlock = (block: number) => {
        const [rows, k] = [members[block], groupOfBlock[block]];
        for (let i = 0; i < rows.length; i++) {
          if (separations[block * BLOCK + i] <= reach) {
            offerRow(groups[k], rows[i], k, query, nearest);
          }
        }
        reach = (Math.sqrt(nearest.radius) + slack) ** 2;
        bounds[block] = Infinity;
      };
      coordinates.set(query);
      const closest = kernels.startQuery(queryAt);
      kernels.separateBlock(closest);
      offerBlock(closest);
      for (let block = 0; block < count; block++) {
        if (block !== closest && bounds[block] <= reach) kernels.separateBlock(block);
      }
      // Nearest block first, so that the reach shrinks at once.
      for (
        let block = argmin(bounds);
        bounds[block] <= reach && bounds[block] < Infinity;
        block = argmin(bounds)
      ) offerBlock(block);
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
