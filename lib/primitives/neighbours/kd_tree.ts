import type { Sample } from "../../core/sample.ts";
import { clamp } from "../../core/statistics.ts";
import { indices, selectRank } from "../selection.ts";

/** Rows from which a node's variances are estimated. */
const PROBES = 48;

/** The dimension in which the listed rows vary most. */
function widestDimension({ values, width }: Sample, members: Int32Array): number {
  const stride = Math.ceil(members.length / PROBES);
  const count = Math.ceil(members.length / stride);
  let [widest, widestSpread] = [0, -1];
  for (let j = 0; j < width; j++) {
    const origin = values[members[0] * width + j];
    let total = 0;
    let squares = 0;
    for (let i = stride; i < members.length; i += stride) {
      const gap = values[members[i] * width + j] - origin;
      total += gap;
      squares += gap * gap;
    }
    const spread = squares - total * total / count;
    if (spread > widestSpread) [widest, widestSpread] = [j, spread];
  }
  return widest;
}

function split(sample: Sample, members: Int32Array, keys: Float64Array, leafSize: number): void {
  if (members.length <= leafSize) return;
  const { values, width } = sample;
  const dimension = widestDimension(sample, members);
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < members.length; i++) {
    const key = keys[members[i]] = values[members[i] * width + dimension];
    if (key < low) low = key;
    if (key > high) high = key;
  }
  // Scores cluster at the corners. A cut at the midpoint takes a cluster off whole; the median would not.
  let below = 0;
  for (let i = 0; i < members.length; i++) below += Number(2 * keys[members[i]] < low + high);
  const leaves = Math.ceil(members.length / leafSize);
  const fewest = Math.ceil(leaves / 32);
  const middle = leafSize * clamp(Math.round(below / leafSize), fewest, leaves - fewest);
  selectRank(members, keys, middle);
  split(sample, members.subarray(0, middle), keys, leafSize);
  split(sample, members.subarray(middle), keys, leafSize);
}

/** The rows' numbers in the order of a k-d tree's leaves: each run of `leafSize` has a small box. */
export function leafOrder(sample: Sample, leafSize: number): Int32Array {
  const order = indices(sample.rows);
  split(sample, order, new Float64Array(sample.rows), leafSize);
  return order;
}
