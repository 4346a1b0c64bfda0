import { counted, unreadable } from "./errors.ts";
import { MAX_VALUES } from "./limits.ts";
import { type Sample, sampleOf, withValues } from "./sample.ts";
import { clamp } from "./statistics.ts";
import { packTable, place, type Scores } from "./rows.ts";

/** How far outside [0, 1] single-precision arithmetic can leave a probability. */
export const ROUND_OFF = 1e-6;

/** A row this close to summing to 1 stays as it is: rescaling would move it off a bin's edge. */
const CLOSE_TO_ONE = 1e-4;

/** Rounding to two decimals moves a probability by at most this. */
const TWO_DECIMALS = 0.005;

/** Copies a table whose every value must be a probability. */
export function packProbabilities(scores: Scores, argument: string): Sample {
  return checkProbabilities(packTable(scores, argument), argument);
}

/** Refuses values that are no probabilities, and mends round-off in place. */
function checkProbabilities(sample: Sample, argument: string): Sample {
  const { values, width } = sample;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (value >= 0 && value <= 1) continue;
    if (value < -ROUND_OFF || value > 1 + ROUND_OFF) {
      const where = place(Math.floor(at / width), at % width, width);
      const hint = value < 0 ? "; convert logits or log-probabilities with fromLogits" : "";
      throw unreadable(argument, `${where} is ${value}, not a probability from 0 to 1${hint}`);
    }
    values[at] = clamp(value, 0, 1);
  }
  return sample;
}

/** How far from 1 the sum of a rounded row of `width` probabilities may be. */
export function rowSumTolerance(width: number): number {
  return Math.min(width * TWO_DECIMALS + ROUND_OFF, 0.5);
}

/** Rescales, in place, rows that miss a sum of 1 by rounding, and refuses those that miss by more. */
export function rescaleRoundedRows({ values, rows, width }: Sample, argument: string): void {
  const allowed = rowSumTolerance(width);
  for (let row = 0; row < rows; row++) {
    const end = (row + 1) * width;
    let total = 0;
    for (let at = end - width; at < end; at++) total += values[at];
    if (Math.abs(total - 1) <= CLOSE_TO_ONE) continue;
    if (Math.abs(total - 1) > allowed) {
      throw unreadable(argument, `row ${row} sums to ${+total.toPrecision(6)}, not 1`);
    }
    for (let at = end - width; at < end; at++) values[at] /= total;
  }
}

/** Two columns from one, with the given scores in column `positive`. */
export function withComplement(scores: Sample, positive: number): Sample {
  const pairs = new Float64Array(2 * scores.rows);
  for (let row = 0; row < scores.rows; row++) {
    pairs[2 * row + positive] = scores.values[row];
    pairs[2 * row + 1 - positive] = 1 - scores.values[row];
  }
  return withValues(scores, pairs, 2);
}

/** {@linkcode packCleanRows} for two classes, where a loop over a row would cost as much as the rest. */
function packCleanPairs(scores: unknown[], values: Float64Array): Sample | undefined {
  for (let row = 0; row < scores.length; row++) {
    const pair = scores[row];
    if (!Array.isArray(pair) || pair.length !== 2) return;
    const first = pair[0], second = pair[1];
    if (typeof first !== "number" || !(first >= 0 && first <= 1)) return;
    if (typeof second !== "number" || !(second >= 0 && second <= 1)) return;
    if (Math.abs(first + second - 1) > CLOSE_TO_ONE) return;
    values[2 * row] = first;
    values[2 * row + 1] = second;
  }
  return sampleOf(values, 2);
}

/** The usual input, in one pass: plain rows that need neither mending nor an error message. */
function packCleanRows(scores: unknown, width: number): Sample | undefined {
  if (!Array.isArray(scores) || scores[0]?.length !== width || scores.length * width > MAX_VALUES) {
    return;
  }
  const values = new Float64Array(scores.length * width);
  if (width === 2) return packCleanPairs(scores, values);
  for (let row = 0, at = 0; row < scores.length; row++) {
    const entries = scores[row];
    if (!Array.isArray(entries) || entries.length !== width) return;
    let total = 0;
    for (let k = 0; k < width; k++) {
      const value = entries[k];
      if (typeof value !== "number" || !(value >= 0 && value <= 1)) return;
      total += values[at++] = value;
    }
    if (Math.abs(total - 1) > CLOSE_TO_ONE) return;
  }
  return sampleOf(values, width);
}

/** Checks scores and packs them with one column per class. */
export function packScores(
  scores: Scores,
  argument: string,
  classCount: number,
  positive: number = classCount - 1,
): Sample {
  return packCleanRows(scores, classCount) ??
    checkScores(packTable(scores, argument), argument, classCount, positive);
}

/** As {@linkcode packScores}, for packed rows. It takes them over, and mends them in place. */
export function checkScores(
  sample: Sample,
  argument: string,
  classCount: number,
  positive: number,
): Sample {
  checkProbabilities(sample, argument);
  if (sample.width === 1 && classCount === 2) return withComplement(sample, positive);
  if (sample.width !== classCount) {
    const columns = counted(sample.width, "column");
    const hint = sample.width > classCount
      ? "; if a class has no training rows, name every column's class in the option classes"
      : "";
    throw unreadable(argument, `row 0 has ${columns}, but there are ${classCount} classes${hint}`);
  }
  rescaleRoundedRows(sample, argument);
  return sample;
}

/** The scores of some classes only, rescaled to sum to 1; a row with nothing left favours none. */
export function restrictScores(sample: Sample, kept: readonly number[]): Sample {
  const { values, rows, width } = sample;
  const restricted = new Float64Array(rows * kept.length);
  for (let row = 0, at = 0; row < rows; row++) {
    let total = 0;
    for (const k of kept) total += values[row * width + k];
    for (const k of kept) {
      restricted[at++] = total > 0 ? values[row * width + k] / total : 1 / kept.length;
    }
  }
  return withValues(sample, restricted, kept.length);
}
