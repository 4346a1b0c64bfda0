import type { Sample } from "../../core/sample.ts";
import type { Kernels, Scratch } from "./instance.ts";

/** Queries per call. Between calls the engine can swap in its optimised code. */
const BATCH = 64;

/** Passes the queries through a kernel that writes, for each, a sum per group and their log scale. */
export function sumInBatches(
  { memory }: Kernels,
  { reserve }: Scratch,
  groups: number,
  { values: coordinates, rows, width }: Sample,
  kernel: Kernels["sumGaussians"],
): { values: Float64Array; logScales: Float64Array } {
  const [queriesAt, sumsAt, scalesAt] = [width, groups, 1].map((n) => reserve(8 * BATCH * n));
  const heap = new Float64Array(memory.buffer);
  const values = new Float64Array(rows * groups);
  const logScales = new Float64Array(rows);
  for (let first = 0; first < rows; first += BATCH) {
    const count = Math.min(BATCH, rows - first);
    heap.set(coordinates.subarray(first * width, (first + count) * width), queriesAt / 8);
    kernel(count, groups, queriesAt, sumsAt, scalesAt);
    values.set(heap.subarray(sumsAt / 8, sumsAt / 8 + count * groups), first * groups);
    logScales.set(heap.subarray(scalesAt / 8, scalesAt / 8 + count), first);
  }
  return { values, logScales };
}
