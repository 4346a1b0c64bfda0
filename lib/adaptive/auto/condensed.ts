import { type Sample, sampleOf } from "../../core/sample.ts";

/** Below this, merging would save next to nothing. */
const MANY_ROWS = 50_000;

/** A cell is a run of single-precision numbers that share their exponent and ten more bits. */
const DROPPED_BITS = 13;

/** Cells start at 2⁻⁴⁷, below any score that the methods tell from 0, and end after ½. */
const [FIRST_CELL, CELLS] = [(127 - 47) << 10, 47 << 10];

/**
 * A long two-class sample with the rows merged whose smaller scores agree to three digits, each
 * cell at its mean. Any other sample comes back as it is.
 */
export function condensed(sample: Sample): Sample {
  const { values, rows, width, weights } = sample;
  if (width !== 2 || rows <= MANY_ROWS) return sample;
  const single = new Float32Array(1);
  const bits = new Int32Array(single.buffer);
  const totals = new Float64Array(2 * CELLS);
  const sums = new Float64Array(2 * CELLS);
  for (let row = 0; row < rows; row++) {
    const smaller = Number(values[2 * row + 1] < values[2 * row]);
    const score = single[0] = values[2 * row + smaller];
    const cell = 2 * Math.max((bits[0] >> DROPPED_BITS) - FIRST_CELL, 0) + smaller;
    totals[cell] += weights[row];
    sums[cell] += weights[row] * score;
  }
  const means: number[] = [];
  totals.forEach((total, cell) => {
    if (total === 0) return;
    const score = sums[cell] / total;
    if (cell % 2 === 0) means.push(score, 1 - score);
    else means.push(1 - score, score);
  });
  return sampleOf(Float64Array.from(means), 2, totals.filter((total) => total > 0));
}
