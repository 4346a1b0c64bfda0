import type { Sample } from "../../core/sample.ts";
import { binOf, BINS } from "./margins.ts";

/** With few classes, strata and columns are nearly collinear: sweeps gain less, but cost less too. */
const sweepsFor = (width: number): number => Math.max(30, 480 / width);

/** A bin with fewer rows is pooled with the next: so few cannot meet the demands of all columns. */
const FEWEST_ROWS = 8;

/** With fewer rows than this for each pool of each column, raking distorts more than it mends. */
const ROWS_PER_POOL = 14;

/** A partition of the rows, and the weight that each of its parts should have. */
interface Target {
  readonly parts: Uint16Array;
  readonly wanted: Float64Array;
}

function totalsOf(parts: Uint16Array, weights: Float64Array, count: number): Float64Array {
  const totals = new Float64Array(count);
  for (let row = 0; row < parts.length; row++) totals[parts[row]] += weights[row];
  return totals;
}

/** For each bin, the run of neighbouring bins that it is raked with. */
function poolsOf(bins: Uint16Array, most: number): Uint16Array {
  const counts = new Int32Array(BINS);
  for (let row = 0; row < bins.length; row++) counts[bins[row]]++;
  const stride = Math.ceil(counts.filter((count) => count > 0).length / most);
  const pools = new Uint16Array(BINS);
  for (let bin = 0, pool = 0, held = 0, left = bins.length, last = 0, seen = 0; bin < BINS; bin++) {
    pools[bin] = pool;
    if (counts[bin] === 0) continue;
    if (seen++ % stride === 0 && held >= FEWEST_ROWS && left >= FEWEST_ROWS) {
      // Bins whose rows were all thinned out go to the nearer pool.
      pools.fill(++pool, Math.ceil((last + bin + 1) / 2), bin + 1);
      held = 0;
    }
    held += counts[bin];
    left -= counts[bin];
    last = bin;
  }
  return pools;
}

function columnTarget({ values, rows, width }: Sample, k: number, margins: Float64Array): Target {
  const bins = new Uint16Array(rows);
  for (let row = 0; row < rows; row++) bins[row] = binOf(values[row * width + k]);
  const pools = poolsOf(bins, rows / (ROWS_PER_POOL * width));
  for (let row = 0; row < rows; row++) bins[row] = pools[bins[row]];
  return { parts: bins, wanted: totalsOf(pools, margins.subarray(k * BINS), BINS) };
}

/** Rounds weights to 36 bits of their part's total, so that they add up to it with no error. */
function roundToTotals(weights: Float64Array, { parts, wanted }: Target): void {
  const units = wanted.map((total) => 2 ** (Math.floor(Math.log2(total)) - 36));
  const heaviest = new Int32Array(wanted.length).fill(-1);
  parts.forEach((part, row) => {
    weights[row] = Math.round(weights[row] / units[part]) * units[part] || weights[row];
    if (heaviest[part] < 0 || weights[row] > weights[heaviest[part]]) heaviest[part] = row;
  });
  totalsOf(parts, weights, wanted.length).forEach((total, part) => {
    if (total > 0) weights[heaviest[part]] += wanted[part] - total;
  });
}

/**
 * Rakes the weights in place (iterative proportional fitting) towards each column's true histogram,
 * while every stratum keeps its weight. One-vs-rest methods read just these histograms, some with
 * errors magnified fifty-fold, and with many classes no order of the rows keeps them all.
 */
export function rake(sample: Sample, margins: Float64Array, strata: Uint16Array): void {
  const { rows, width, weights } = sample;
  const count = 1 + strata.reduce((most, stratum) => Math.max(most, stratum));
  const byStratum = { parts: strata, wanted: totalsOf(strata, weights, count) };
  const columns = Array.from({ length: width }, (_, k) => columnTarget(sample, k, margins));
  for (let sweep = 0; sweep < sweepsFor(width); sweep++) {
    for (const { parts, wanted } of [...columns, byStratum]) {
      const factors = totalsOf(parts, weights, wanted.length).map((total, at) =>
        wanted[at] / total
      );
      for (let row = 0; row < rows; row++) weights[row] *= factors[parts[row]];
    }
  }
  roundToTotals(weights, byStratum);
}
