import { largestSquaredNorm, type Sample } from "../../core/sample.ts";
import { arrangeBlocks, type Blocks, loadBlocks } from "../simd/blocks.ts";
import { type Kernels, openScratch } from "../simd/instance.ts";
import type { Profile, Summer, Sums } from "./profile.ts";

/** Queries per call. Between calls the engine can swap in its optimised code. */
const BATCH = 64;

/** The series of 2ˣ, for x in [−½, ½]: right to 4e-6 in single precision, and to round-off in double. */
function powerOfTwoSeries(single: boolean): number[] {
  const series = [1];
  for (let i = 1; i < (single ? 6 : 13); i++) series.push(series[i - 1] * Math.LN2 / i);
  return series;
}

/** The least share of its group that a row holds. */
function lightestRow(groups: readonly Sample[]): number {
  let least = 1;
  for (const { weights, total } of groups) {
    for (let i = 0; i < weights.length; i++) least = Math.min(least, weights[i] / total);
  }
  return least;
}

/** About how far rounding a sample's rows to single precision can move a term of size 1. */
function singlePrecisionError(profile: Profile, sample: Sample): number {
  // Rounding could carry a row across the edge of a bounded profile.
  const bounded = profile.kind === "polynomial" && profile.limit < Infinity;
  if (bounded || profile.scale < 1e-15 || profile.scale > 1e15) return Infinity;
  const squared = largestSquaredNorm(sample);
  const reach = profile.separation === "squared" ? squared : Math.sqrt(squared);
  return (1 + 4 * profile.scale * reach) * 2 ** -23;
}

interface Job {
  readonly blocks: Blocks;
  readonly groups: number;
  readonly profile: Profile;
  readonly limit: number;
}

function run(kernels: Kernels, { blocks, groups, profile, limit }: Job, queries: Sample): Sums {
  const { memory, setProfile, sumQueries } = kernels;
  const { rows, width } = queries;
  const size = blocks.points.BYTES_PER_ELEMENT;
  const single = size === 4;
  const decays = profile.kind === "decay";
  const series = decays ? powerOfTwoSeries(single) : [...profile.coefficients];
  while (series.length % 5 !== 1) series.push(0);

  const scratch = openScratch(kernels);
  const { store, reserve } = scratch;
  loadBlocks(kernels, scratch, blocks);
  const vectors = series.toReversed().flatMap((value) => new Array<number>(16 / size).fill(value));
  const seriesAt = store(single ? new Float32Array(vectors) : new Float64Array(vectors));
  setProfile(
    profile.separation === "euclidean",
    decays,
    decays ? profile.scale * Math.LOG2E : profile.scale,
    limit,
    seriesAt,
    seriesAt + 16 * series.length,
  );
  const [queriesAt, sumsAt, shiftsAt] = [width, groups, 1].map((n) => reserve(8 * BATCH * n));

  const heap = new Float64Array(memory.buffer);
  const values = new Float64Array(rows * groups);
  const logScales = new Float64Array(rows);
  for (let first = 0; first < rows; first += BATCH) {
    const count = Math.min(BATCH, rows - first);
    heap.set(queries.values.subarray(first * width, (first + count) * width), queriesAt / 8);
    sumQueries(single, count, queriesAt, sumsAt, shiftsAt);
    values.set(heap.subarray(sumsAt / 8, sumsAt / 8 + count * groups), first * groups);
    for (let i = 0; i < count; i++) logScales[first + i] = -profile.scale * heap[shiftsAt / 8 + i];
  }
  // At its very edge a bounded profile can round to just below 0.
  if (!decays) { for (let i = 0; i < values.length; i++) if (values[i] < 0) values[i] = 0; }
  return { values, logScales };
}

/**
 * Pair sums in WebAssembly, right to `tolerance` times a query's largest sum. It skips blocks that
 * come to less than half of that, and runs in single precision where that rounds finely enough.
 */
export function simdPairSums(
  kernels: Kernels,
  groups: readonly Sample[],
  profile: Profile,
  tolerance: number,
): Summer {
  const lightest = lightestRow(groups);
  const limit = profile.kind === "decay"
    ? Math.log(2 / tolerance / lightest) / profile.scale
    : profile.limit;
  const suitsSingle = (sample: Sample) =>
    lightest > 1e-12 && singlePrecisionError(profile, sample) < tolerance;
  const pointsSuitSingle = groups.every(suitsSingle);
  const arranged = new Map([[pointsSuitSingle, arrangeBlocks(groups, pointsSuitSingle)]]);
  return (queries) => {
    const single = pointsSuitSingle && suitsSingle(queries);
    if (!arranged.has(single)) arranged.set(single, arrangeBlocks(groups, single));
    return run(
      kernels,
      { blocks: arranged.get(single)!, groups: groups.length, profile, limit },
      queries,
    );
  };
}
