import type { Sample } from "../../core/sample.ts";

const EVEN_BINS = 128;
const OCTAVES = 48;
const BITS_PER_OCTAVE = 2;
const BINS = EVEN_BINS + (OCTAVES << BITS_PER_OCTAVE) + 1;
const SWEEPS = 30;

const scratch = new DataView(new ArrayBuffer(4));

/** Bins are narrow both in the score and in its logarithm, which a float's leading bits give. */
function binOf(score: number): number {
  scratch.setFloat32(0, score);
  const magnitude = (scratch.getInt32(0) >> (23 - BITS_PER_OCTAVE)) -
    ((127 - OCTAVES) << BITS_PER_OCTAVE);
  return Math.max(0, magnitude) + ((score * EVEN_BINS) | 0);
}

/**
 * Remembers how thinning has changed each column's histogram, so that it can be undone at the end.
 * One-vs-rest methods read just these histograms, some with errors magnified fifty-fold, and with
 * many classes no order of the rows keeps them all.
 */
export class Margins {
  readonly #width: number;
  /** The weight that each bin of each column has lost. */
  readonly #lost: Float64Array;

  constructor(width: number) {
    this.#width = width;
    this.#lost = new Float64Array(width * BINS);
  }

  /** Records that weight has moved from one row to another. */
  move(values: Float64Array, from: number, to: number, weight: number): void {
    const [lost, width] = [this.#lost, this.#width];
    for (let k = 0; k < width; k++) {
      lost[k * BINS + binOf(values[from * width + k])] += weight;
      lost[k * BINS + binOf(values[to * width + k])] -= weight;
    }
  }

  /** Rakes the weights (iterative proportional fitting) until the histograms are the true ones. */
  restore({ values, rows, width, weights }: Sample): void {
    const columns = Array.from({ length: width }, (_, k) => {
      const bins = new Uint16Array(rows);
      for (let row = 0; row < rows; row++) bins[row] = binOf(values[row * width + k]);
      const lost = this.#lost.subarray(k * BINS, (k + 1) * BINS);
      return { bins, wanted: trueTotals(totalsOf(bins, weights), lost) };
    });
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (const { bins, wanted } of columns) {
        const factors = totalsOf(bins, weights).map((total, bin) => wanted[bin] / total);
        for (let row = 0; row < rows; row++) weights[row] *= factors[bins[row]];
      }
    }
  }
}

function totalsOf(bins: Uint16Array, weights: Float64Array): Float64Array {
  const totals = new Float64Array(BINS);
  for (let row = 0; row < bins.length; row++) totals[bins[row]] += weights[row];
  return totals;
}

/** What each bin held before thinning. A bin that has no row left passes that to a neighbour. */
function trueTotals(totals: Float64Array, lost: Float64Array): Float64Array {
  const wanted = new Float64Array(BINS);
  let heir = totals.findIndex((total) => total > 0);
  for (let bin = 0; bin < BINS; bin++) {
    if (totals[bin] > 0) heir = bin;
    // Rounding must not leave a row with a weight of 0 or less.
    wanted[heir] += Math.max(totals[bin] + lost[bin], 1e-12 * totals[bin]);
  }
  return wanted;
}
