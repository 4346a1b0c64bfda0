import { countBelow, dot, sum } from "./statistics.ts";

/** Checked rows of scores or features, packed flat. Nothing changes a sample once it is made. */
export interface Sample {
  /** Row after row. */
  readonly values: Float64Array;
  readonly rows: number;
  readonly width: number;
  /** How many times each row counts; always above 0. */
  readonly weights: Float64Array;
  /** The sum of the weights: the number of rows that the sample stands for. */
  readonly total: number;
}

/** A sample over the given arrays, which it takes over. Rows count once unless weighted. */
export function sampleOf(values: Float64Array, width: number, weights?: Float64Array): Sample {
  const rows = values.length / width;
  const total = weights ? sum(weights) : rows;
  return { values, rows, width, weights: weights ?? new Float64Array(rows).fill(1), total };
}

/** The same rows and weights, described by other values. */
export function withValues(sample: Sample, values: Float64Array, width: number): Sample {
  return { values, rows: sample.rows, width, weights: sample.weights, total: sample.total };
}

function gather({ values, width }: Sample, rows: ArrayLike<number>): Float64Array {
  const gathered = new Float64Array(rows.length * width);
  for (let i = 0, to = 0; i < rows.length; i++) {
    for (let from = rows[i] * width, end = from + width; from < end; from++) {
      gathered[to++] = values[from];
    }
  }
  return gathered;
}

/** The listed rows, in that order; a row may be listed again. */
export function selectRows(sample: Sample, rows: ArrayLike<number>): Sample {
  const weights = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) weights[i] = sample.weights[rows[i]];
  return sampleOf(gather(sample, rows), sample.width, weights);
}

/** The same rows under new weights, less those of weight 0. It may take over `weights`. */
export function reweight(sample: Sample, weights: Float64Array): Sample {
  if (!weights.includes(0)) return sampleOf(sample.values, sample.width, weights);
  const kept = new Int32Array(sample.rows);
  const keptWeights = new Float64Array(sample.rows);
  let count = 0;
  for (let row = 0; row < sample.rows; row++) {
    kept[count] = row;
    keptWeights[count] = weights[row];
    count += Number(weights[row] > 0);
  }
  const values = gather(sample, kept.subarray(0, count));
  return sampleOf(values, sample.width, keptWeights.subarray(0, count));
}

/** The samples' rows, one sample after another. */
export function concatenate(samples: readonly Sample[]): Sample {
  if (samples.length === 1) return samples[0];
  const { width } = samples[0];
  const weights = new Float64Array(sum(samples.map(({ rows }) => rows)));
  const values = new Float64Array(weights.length * width);
  let row = 0;
  for (const sample of samples) {
    values.set(sample.values, row * width);
    weights.set(sample.weights, row);
    row += sample.rows;
  }
  return sampleOf(values, width, weights);
}

/** One column, as a sample of width 1. */
export function column(sample: Sample, index: number): Sample {
  const { values, rows, width } = sample;
  const picked = new Float64Array(rows);
  for (let row = 0; row < rows; row++) picked[row] = values[row * width + index];
  return withValues(sample, picked, 1);
}

/** The weighted mean of a sample of width 1. */
export function mean({ values, weights, total }: Sample): number {
  return dot(values, weights) / total;
}

/** The weighted mean of each column. */
export function columnMeans({ values, rows, width, weights, total }: Sample): Float64Array {
  const means = new Float64Array(width);
  // Both orders give the same bits; wide rows are read faster in memory's order.
  if (width > 8) {
    for (let row = 0, at = 0; row < rows; row++) {
      for (let j = 0; j < width; j++) means[j] += weights[row] * values[at++];
    }
    return means.map((weighted) => weighted / total);
  }
  for (let j = 0; j < width; j++) {
    let weighted = 0;
    for (let row = 0; row < rows; row++) weighted += weights[row] * values[row * width + j];
    means[j] = weighted / total;
  }
  return means;
}

/** The distinct values of a sample of width 1, ascending, each with its total weight. */
export function tally({ values, rows, weights }: Sample): Sample {
  const sorted = values.slice().sort();
  const totals = new Float64Array(rows);
  let unweighted = true;
  for (let row = 0; row < rows && unweighted; row++) unweighted = weights[row] === 1;
  let last = 0;
  for (let row = 0; row < rows; row++) {
    if (sorted[row] !== sorted[last]) sorted[++last] = sorted[row];
    if (unweighted) totals[last]++;
  }
  const distinct = sorted.subarray(0, last + 1);
  if (!unweighted) {
    for (let row = 0; row < rows; row++) totals[countBelow(distinct, values[row])] += weights[row];
  }
  return sampleOf(distinct, 1, totals.subarray(0, last + 1));
}

/** The rows as plain arrays. */
export function toRows({ values, rows, width }: Sample): number[][] {
  return Array.from({ length: rows }, (_, row) => {
    const copy: number[] = [];
    for (let j = 0; j < width; j++) copy.push(values[row * width + j]);
    return copy;
  });
}

/** The largest sum of squares of a row. */
export function largestSquaredNorm({ values, rows, width }: Sample): number {
  let largest = 0;
  for (let row = 0; row < rows; row++) {
    let total = 0;
    for (let at = row * width, end = at + width; at < end; at++) total += values[at] * values[at];
    if (total > largest) largest = total;
  }
  return largest;
}
