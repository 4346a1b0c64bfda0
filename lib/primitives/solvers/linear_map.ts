import { type Kernels, openScratch, type Scratch, simdKernels } from "../simd/instance.ts";
import { mirrorLowerHalf, multiply, sumOuterProducts, sumRows } from "./matrix.ts";

/** A tall matrix A, prepared for the many products that an iteration takes. */
export interface LinearMap {
  readonly rows: number;
  readonly width: number;
  /** Writes A·x into `product`, and returns that. */
  multiply(vector: ArrayLike<number>, product: Float64Array): Float64Array;
  /** Aᵀw, for one weight per row. */
  sumRows(weights: Float64Array): Float64Array;
  /** The Gram matrix AᵀWA, flat. */
  gram(weights: Float64Array): Float64Array;
}

/** Below this many entries, a call into WebAssembly costs more than it saves. */
const FEWEST_VALUES = 512;

/** WebAssembly's memory never shrinks, so a larger matrix passes through it in batches of rows. */
const BATCH_VALUES = 2 ** 19;

/** The map in plain TypeScript: the oracle of the SIMD one, and its fallback. */
export function plainMap(values: Float64Array, width: number): LinearMap {
  return {
    rows: values.length / width,
    width,
    multiply: (vector, product) => multiply(values, new Float64Array(vector), product),
    sumRows: (weights) => sumRows(values, weights),
    gram: (weights) => sumOuterProducts(values, weights),
  };
}

/** The map in WebAssembly. A matrix of one batch is copied in once, unless another job intervenes. */
export function simdMap(
  kernels: Kernels,
  values: Float64Array,
  width: number,
  batchValues = BATCH_VALUES,
): LinearMap {
  const rows = values.length / width;
  const batch = Math.min(rows, Math.ceil(batchValues / width));
  const stride = 8 * Math.ceil(width / 8);
  let scratch: Scratch | undefined;
  let heap: Float64Array = new Float64Array(0);
  // Addresses of a batch, of a number for each of its rows, and of one or `stride` for each column.
  let [matrixAt, perRowAt, perColumnAt] = [0, 0, 0];
  let heldRow = -1;

  function claimMemory(): void {
    if (scratch?.isIntact()) return;
    scratch = openScratch(kernels);
    const counts = [(batch + 4) * width + 8, batch + 4, stride * stride];
    [matrixAt, perRowAt, perColumnAt] = counts.map((count) => scratch!.reserve(8 * count));
    heap = new Float64Array(kernels.memory.buffer);
    // What the kernels read past the end must not be subnormal, which is slow.
    heap.fill(0, matrixAt / 8 + batch * width, perRowAt / 8);
    heldRow = -1;
  }

  function forEachBatch(work: (first: number, count: number) => void): void {
    for (let first = 0; first < rows; first += batch) {
      const count = Math.min(batch, rows - first);
      if (heldRow !== first) {
        heap.set(values.subarray(first * width, (first + count) * width), matrixAt / 8);
      }
      heldRow = first;
      work(first, count);
    }
  }

  function sumOverRows(kernel: Kernels["addRows"], weights: Float64Array, length: number): void {
    claimMemory();
    heap.fill(0, perColumnAt / 8, perColumnAt / 8 + length);
    forEachBatch((first, count) => {
      heap.set(weights.subarray(first, first + count), perRowAt / 8);
      kernel(count, width, matrixAt, perRowAt, perColumnAt, stride);
    });
  }

  return {
    rows,
    width,
    multiply(vector, product) {
      claimMemory();
      heap.set(vector, perColumnAt / 8);
      forEachBatch((first, count) => {
        kernels.multiplyRows(count, width, matrixAt, perColumnAt, perRowAt);
        product.set(heap.subarray(perRowAt / 8, perRowAt / 8 + count), first);
      });
      return product;
    },
    sumRows(weights) {
      sumOverRows(kernels.addRows, weights, stride);
      return heap.slice(perColumnAt / 8, perColumnAt / 8 + width);
    },
    gram(weights) {
      sumOverRows(kernels.addGram, weights, stride * stride);
      const gram = new Float64Array(width * width);
      for (let k = 0, from = perColumnAt / 8; k < width; k++, from += stride) {
        for (let l = 0; l <= k; l++) gram[k * width + l] = heap[from + l];
      }
      return mirrorLowerHalf(gram, width);
    },
  };
}

/** Prepares a flat matrix, given row after row. Nobody may change it afterwards. */
export function linearMap(values: Float64Array, width: number): LinearMap {
  const kernels = values.length >= FEWEST_VALUES && simdKernels();
  return kernels ? simdMap(kernels, values, width) : plainMap(values, width);
}
