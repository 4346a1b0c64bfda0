import type { Sample } from "../../core/sample.ts";
import { BLOCK } from "../simd/blocks.ts";
import { type Kernels, openScratch } from "../simd/instance.ts";
import type { MeanKernels } from "./mean_embeddings.ts";

/**
 * Scores are rounded to multiples of one over this, which moves each by at most 1.6e-5. Centred and
 * doubled they fit 16 bits, and a squared distance on the simplex, at most 2, fits 31.
 */
export const LATTICE_STEPS = 32_700;

/** Queries per call: they stay in the first-level cache while every block passes over them. */
const BATCH = 128;

/** A score in steps of the lattice, from its middle. */
export function latticeStep(score: number): number {
  return ((score * LATTICE_STEPS + 0.5) | 0) - LATTICE_STEPS / 2;
}

/** Views of one buffer of 32-bit entries. */
interface Entries {
  readonly integers: Int32Array;
  readonly singles: Float32Array;
}

function entriesOf(buffer: ArrayBufferLike): Entries {
  return { integers: new Int32Array(buffer), singles: new Float32Array(buffer) };
}

/**
 * Writes a row's coordinates times `factor`, in pairs, then its squared norm and its weight. A place
 * past the sample's end repeats the last row, with no weight.
 */
function writeRow(
  { values, rows, width, weights, total }: Sample,
  place: number,
  factor: number,
  { integers, singles }: Entries,
  at: number,
  stride: number,
): void {
  const row = Math.min(place, rows - 1);
  let norm = 0;
  for (let j = 0; j < width; j += 2, at += stride) {
    const first = latticeStep(values[row * width + j]);
    const second = j + 1 < width ? latticeStep(values[row * width + j + 1]) : 0;
    integers[at] = (factor * first) & 0xffff | (factor * second) << 16;
    norm = (norm + first * first + second * second) | 0;
  }
  integers[at] = norm;
  singles[at + stride] = place < rows ? weights[row] / total : 0;
}

/**
 * Prepares to give the mean Euclidean distance between a sample's scores and each group's, both
 * rounded to the lattice, in its steps. Integer lanes take half the work of single precision.
 */
export function latticeMeans(kernels: Kernels, groups: readonly Sample[]): MeanKernels {
  const pairs = Math.ceil(groups[0].width / 2);
  const length = pairs + 2;
  const groupOfBlock = groups.flatMap(({ rows }, k) => new Array(Math.ceil(rows / BLOCK)).fill(k));
  const firstBlocks = groups.map((_, k) => groupOfBlock.indexOf(k));
  const points = entriesOf(new ArrayBuffer(4 * groupOfBlock.length * length * BLOCK));
  groupOfBlock.forEach((k, block) => {
    const first = BLOCK * (block - firstBlocks[k]);
    for (let place = 0; place < BLOCK; place++) {
      writeRow(groups[k], first + place, 1, points, block * length * BLOCK + place, BLOCK);
    }
  });
  return (sample) => {
    const { store, reserve } = openScratch(kernels);
    const blocks = groupOfBlock.length;
    const [pointsAt, queriesAt] = [store(points.integers), reserve(4 * BATCH * length)];
    const totalsAt = store(new Float64Array(blocks));
    const heap = entriesOf(kernels.memory.buffer);
    for (let first = 0; first < sample.rows; first += BATCH) {
      const count = Math.min(BATCH, 2 * Math.ceil((sample.rows - first) / 2));
      for (let i = 0; i < count; i++) {
        writeRow(sample, first + i, -2, heap, queriesAt / 4 + (i - i % 2) * length + i % 2, 2);
      }
      kernels.addLatticeDistances(pairs, blocks, pointsAt, count, queriesAt, totalsAt);
    }
    const means = new Float64Array(groups.length);
    new Float64Array(kernels.memory.buffer, totalsAt, blocks).forEach((total, block) => {
      means[groupOfBlock[block]] += total;
    });
    return means;
  };
}
