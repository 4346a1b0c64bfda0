import { type Sample, sampleOf, selectRows } from "../../core/sample.ts";

/**
 * At most `limit` of a sample's rows, taken at equal steps of weight, which stand for its whole
 * total. On sorted rows this is a stratified sample.
 */
export function thinned(sample: Sample, limit: number): Sample {
  if (sample.rows <= limit) return sample;
  const step = sample.total / limit;
  const rows: number[] = [];
  const weights: number[] = [];
  for (let row = 0, passed = 0, taken = 0; row < sample.rows; row++) {
    passed += sample.weights[row];
    const due = Math.round(passed / step);
    if (due === taken) continue;
    rows.push(row);
    weights.push((due - taken) * step);
    taken = due;
  }
  return sampleOf(selectRows(sample, rows).values, sample.width, Float64Array.from(weights));
}
