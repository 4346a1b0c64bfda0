import type { Sample } from "../../core/sample.ts";
import { arrangeBlocks, BLOCK, type Blocks } from "./blocks.ts";
import { PAIR_SUMS_WASM } from "./pair_sums_wasm.ts";
import type { Profile, Summer, Sums } from "./profile.ts";

/** The exports of assembly/pair_sums.ts. */
interface Kernel {
  readonly memory: WebAssembly.Memory;
  setPoints(...sizesAndAddresses: number[]): void;
  setProfile(...settings: (number | boolean)[]): void;
  setScratch(...addresses: number[]): void;
  sumQueries(single: boolean, count: number, queries: number, sums: number, shifts: number): void;
}

const PAGE = 65_536;

/** Queries per call. Between calls the engine can swap in its optimised code. */
const BATCH = 128;

/** Past any data of the kernel itself. */
const FIRST_ADDRESS = 4096;

let kernel: Kernel | null | undefined;

/** Whether this runtime runs WebAssembly with SIMD. The first call compiles the kernel. */
export function hasSimd(): boolean {
  if (kernel === undefined) {
    try {
      const bytes = Uint8Array.from(atob(PAIR_SUMS_WASM), (letter) => letter.charCodeAt(0));
      kernel = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as Kernel;
    } catch {
      kernel = null;
    }
  }
  return kernel !== null;
}

/** The series of 2ˣ, long enough for x in [−½, ½] at each precision. */
function powerOfTwoSeries(single: boolean): number[] {
  const series = [1];
  for (let i = 1; i < (single ? 7 : 13); i++) series.push(series[i - 1] * Math.LN2 / i);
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

function largestSquaredNorm({ values, rows, width }: Sample): number {
  let largest = 0;
  for (let row = 0; row < rows; row++) {
    let total = 0;
    for (let at = row * width, end = at + width; at < end; at++) total += values[at] * values[at];
    if (total > largest) largest = total;
  }
  return largest;
}

interface Job {
  readonly blocks: Blocks;
  readonly groups: number;
  readonly profile: Profile;
  readonly limit: number;
}

/** The memory is scratch space: each call copies in all that it reads, so calls share nothing. */
function run({ blocks, groups, profile, limit }: Job, queries: Sample): Sums {
  const { memory, setPoints, setProfile, setScratch, sumQueries } = kernel!;
  const { rows, width } = queries;
  const size = blocks.points.BYTES_PER_ELEMENT;
  const single = size === 4;
  const decays = profile.kind === "decay";
  const series = decays ? powerOfTwoSeries(single) : profile.coefficients;

  let free = FIRST_ADDRESS;
  const reserve = (bytes: number) => {
    const address = free;
    free += 64 * Math.ceil(bytes / 64);
    const missing = Math.ceil((free - memory.buffer.byteLength) / PAGE);
    if (missing > 0) memory.grow(missing);
    return address;
  };
  const store = ({ buffer, byteLength }: ArrayBufferView) => {
    const address = reserve(byteLength);
    new Uint8Array(memory.buffer).set(new Uint8Array(buffer), address);
    return address;
  };
  const layout = [blocks.points, blocks.boxes, blocks.groupOfBlock].map(store);
  setPoints(width, blocks.count, groups, ...layout);
  const vectors = series.toReversed().flatMap((value) => new Array<number>(16 / size).fill(value));
  const seriesAt = store(single ? new Float32Array(vectors) : new Float64Array(vectors));
  setProfile(
    profile.separation === "manhattan",
    profile.separation === "euclidean",
    decays,
    decays ? profile.scale * Math.LOG2E : profile.scale,
    limit,
    seriesAt,
    seriesAt + 16 * series.length,
  );
  setScratch(...[16 * width, size * blocks.count, size * blocks.count * BLOCK].map(reserve));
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
 * Pair sums in WebAssembly; {@linkcode hasSimd} must be true. Blocks whose terms come to less than
 * `tolerance`/100 of a query's largest sum are skipped. A Gaussian profile runs in single precision
 * where rounding the coordinates moves its exponent by less than about `tolerance`.
 */
export function simdPairSums(
  groups: readonly Sample[],
  profile: Profile,
  tolerance: number,
): Summer {
  const lightest = lightestRow(groups);
  const limit = profile.kind === "decay"
    ? Math.log(100 / tolerance / lightest) / profile.scale
    : profile.limit;
  const smooth = profile.kind === "decay" && profile.separation === "squared";
  const suitsSingle = (sample: Sample) =>
    smooth && lightest > 1e-12 && profile.scale > 1e-20 && profile.scale < 1e20 &&
    (1 + 2 * profile.scale * largestSquaredNorm(sample)) * 2 ** -23 < tolerance;
  const pointsSuitSingle = groups.every(suitsSingle);
  const arranged = new Map([[pointsSuitSingle, arrangeBlocks(groups, pointsSuitSingle)]]);
  return (queries) => {
    const single = pointsSuitSingle && suitsSingle(queries);
    if (!arranged.has(single)) arranged.set(single, arrangeBlocks(groups, single));
    return run({ blocks: arranged.get(single)!, groups: groups.length, profile, limit }, queries);
  };
}
