import type { Sample } from "../core/sample.ts";

const EVEN_BINS = 128;
const OCTAVES = 48;
const BITS_PER_OCTAVE = 2;
const BINS = EVEN_BINS + (OCTAVES << BITS_PER_OCTAVE) + 1;
const SWEEPS = 30;

/** A bin with fewer rows joins its neighbour: so few cannot meet the demands of all columns. */
const FEWEST_ROWS = 8;

/** With fewer rows than this for each bin of each column, raking distorts more than it mends. */
const ROWS_PER_BIN = 14;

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
      const pools = poolsOf(bins, Math.ceil(ROWS_PER_BIN * BINS * width / rows));
      const wanted = new Float64Array(BINS);
      totalsOf(bins, weights).forEach((total, bin) => {
        // Rounding must not leave a row with a weight of 0 or less.
        wanted[pools[bin]] += Math.max(total + this.#lost[k * BINS + bin], 1e-12 * total);
      });
      return { bins: bins.map((bin) => pools[bin]), wanted };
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

/** For each bin, the run of neighbouring bins that it is raked with. Runs start every `stride`. */
function poolsOf(bins: Uint16Array, stride: number): Uint16Array {
  const counts = new Int32Array(BINS);
  for (let row = 0; row < bins.length; row++) counts[bins[row]]++;
  const pools = new Uint16Array(BINS);
  for (let bin = 0, pool = 0, held = 0, left = bins.length; bin < BINS; bin++) {
    const isEdge = stride > 1 ? bin % stride === 0 : counts[bin] > 0;
    if (isEdge && held >= FEWEST_ROWS && left >= FEWEST_ROWS) [pool, held] = [pool + 1, 0];
    pools[bin] = pool;
    held += counts[bin];
    left -= counts[bin];
  }
  return pools;
}
