import { type Kernels, openScratch, simdKernels } from "../simd/instance.ts";

/** Numbers per batch of rows: they stay in the first-level cache while every column passes over them. */
const BATCH_VALUES = 3072;

/** The lower half of AᵀWA, with rows of length `stride`: the twin of assembly/gram.ts. */
function plainHalf(
  matrix: Float64Array,
  weights: Float64Array,
  width: number,
  stride: number,
): Float64Array {
  const half = new Float64Array(width * stride);
  for (let row = 0, start = 0; row < weights.length; row++, start += width) {
    for (let k = 0; k < width; k++) {
      const factor = weights[row] * matrix[start + k];
      if (factor !== 0) {
        for (let l = 0; l <= k; l++) half[k * stride + l] += factor * matrix[start + l];
      }
    }
  }
  return half;
}

function simdHalf(
  kernels: Kernels,
  matrix: Float64Array,
  weights: Float64Array,
  width: number,
  stride: number,
): Float64Array {
  const batch = Math.max(32, Math.floor(BATCH_VALUES / width));
  const { reserve } = openScratch(kernels);
  const [matrixAt, weightsAt, gramAt] = [batch * width + 8, batch, width * stride].map((count) =>
    reserve(8 * count)
  );
  const heap = new Float64Array(kernels.memory.buffer, 0, gramAt / 8 + width * stride).fill(
    0,
    matrixAt / 8,
  );
  for (let first = 0; first < weights.length; first += batch) {
    const rows = Math.min(batch, weights.length - first);
    heap.set(matrix.subarray(first * width, (first + rows) * width), matrixAt / 8);
    heap.set(weights.subarray(first, first + rows), weightsAt / 8);
    kernels.addGram(rows, width, stride, matrixAt, weightsAt, gramAt);
  }
  return heap.subarray(gramAt / 8);
}

/** AᵀWA, flat, for a matrix A that is given row after row and one weight per row. */
export function weightedGram(matrix: Float64Array, weights: Float64Array): Float64Array {
  const width = matrix.length / weights.length;
  const stride = 8 * Math.ceil(width / 8);
  const kernels = simdKernels();
  const half = kernels
    ? simdHalf(kernels, matrix, weights, width, stride)
    : plainHalf(matrix, weights, width, stride);
  const gram = new Float64Array(width * width);
  for (let k = 0; k < width; k++) {
    for (let l = 0; l <= k; l++) gram[k * width + l] = gram[l * width + k] = half[k * stride + l];
  }
  return gram;
}
