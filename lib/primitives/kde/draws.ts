import type { Random } from "../../core/random.ts";
import { type Sample, sampleOf } from "../../core/sample.ts";
import { distinctRows } from "../reduction/distinct_rows.ts";
import { drawOffset } from "./kernels.ts";
import { bandwidthOf, type KdeOptions } from "./options.ts";

/**
 * Draws from a sample's KDE, with less variance than independent draws: centres are a systematic
 * sample of the sorted rows, so that the rows' order does not matter, and offsets are antithetic pairs.
 */
export function drawFromKde(
  sample: Sample,
  { kernel, bandwidth }: KdeOptions,
  count: number,
  random: Random,
): Sample {
  const { values, width, weights, total, rows } = distinctRows(sample);
  const stretch = bandwidthOf(sample, bandwidth);
  const draws = new Float64Array(count * width);
  const offset = new Float64Array(width);
  const phase = random();
  for (let i = 0, rank = 0, passed = weights[0]; i < count; i++) {
    const place = (i + phase) / count * total;
    while (passed <= place && rank < rows - 1) passed += weights[++rank];
    if (i % 2 === 0) drawOffset(kernel, random, offset);
    const signed = i % 2 === 0 ? stretch : -stretch;
    for (let j = 0; j < width; j++) {
      draws[i * width + j] = values[rank * width + j] + signed * offset[j];
    }
  }
  return sampleOf(draws, width);
}
