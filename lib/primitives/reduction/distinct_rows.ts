import { type Sample, sampleOf, selectRows } from "../../core/sample.ts";

/**
 * A sample's distinct rows in ascending order, each with its total weight: one form for a sample,
 * however its rows were ordered, repeated or weighted.
 */
export function distinctRows(sample: Sample): Sample {
  const { values, rows, width, weights } = sample;
  const compare = (first: number, second: number): number => {
    for (let j = 0; j < width; j++) {
      const gap = values[first * width + j] - values[second * width + j];
      if (gap !== 0) return gap < 0 ? -1 : 1;
    }
    return 0;
  };
  const order: number[] = [];
  for (let row = 0; row < rows; row++) order.push(row);
  const kept: number[] = [];
  const totals: number[] = [];
  for (const row of order.sort(compare)) {
    if (kept.length > 0 && compare(kept[kept.length - 1], row) === 0) {
      totals[totals.length - 1] += weights[row];
    } else {
      kept.push(row);
      totals.push(weights[row]);
    }
  }
  return sampleOf(selectRows(sample, kept).values, width, Float64Array.from(totals));
}
