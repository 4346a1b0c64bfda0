import { type Sample, selectRows, withValues } from "../../core/sample.ts";
import { kernelProfile } from "./kernels.ts";
import { pairSums } from "./pair_sums.ts";
import type { Summer } from "./profile.ts";

// Two-class scores lie on the line x + y = 1, where a Gaussian sum is a convolution: spread the
// rows on a grid, convolve, and interpolate. Both steps use six nodes, so a sum that is
// exp(−D²/2) has a relative error of about 0.01·(D/24)⁶: 1.4e-5 at the reach, D = 8.
const NODES_PER_BANDWIDTH = 24;
const REACH = 8;
const LEAST_TRUSTED = Math.exp(-REACH * REACH / 2);
const TAPS = 10 * NODES_PER_BANDWIDTH;
const BELL = Float64Array.from(
  { length: 2 * TAPS + 1 },
  (_, i) => Math.exp(-(((i - TAPS) / NODES_PER_BANDWIDTH) ** 2) / 2),
);

/** Below this bandwidth the grid would cost more than the pairs that matter. */
export const FINEST_LINE_BANDWIDTH = 0.002;

/** Writes the Lagrange weights of the nodes at −2, …, 3 for a point at `x`, in [0, 1). */
function nodeWeights(x: number, weights: Float64Array): void {
  const [left, right] = [(x + 2) * (x + 1), (x - 2) * (x - 3)];
  const middle = x * (x - 1);
  weights[0] = (x + 1) * middle * right * (-1 / 120);
  weights[1] = (x + 2) * middle * right * (1 / 24);
  weights[2] = left * (x - 1) * right * (-1 / 12);
  weights[3] = left * x * right * (1 / 12);
  weights[4] = left * middle * (x - 3) * (-1 / 24);
  weights[5] = left * middle * (x - 2) * (1 / 120);
}

/** Each row's place along the line, from its middle. */
function project(sample: Sample): Sample {
  const { values, rows } = sample;
  const places = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    places[row] = (values[2 * row + 1] - values[2 * row]) * Math.SQRT1_2;
  }
  return withValues(sample, places, 1);
}

interface Grid {
  /** Nodes per unit of length. */
  readonly density: number;
  /** The node at the line's middle; there are twice as many in all. */
  readonly middle: number;
}

function tabulate(
  { values, rows, weights, total }: Sample,
  { density, middle }: Grid,
): Float64Array {
  const masses = new Float64Array(2 * middle);
  const spread = new Float64Array(6);
  for (let row = 0; row < rows; row++) {
    const position = values[row] * density + middle;
    const node = position | 0;
    nodeWeights(position - node, spread);
    for (let i = 0; i < 6; i++) masses[node - 2 + i] += spread[i] * weights[row];
  }
  const table = new Float64Array(masses.length);
  for (let node = 0; node < masses.length; node++) {
    const mass = masses[node] / total;
    if (mass !== 0) {
      for (let i = 0; i <= 2 * TAPS; i++) table[node - TAPS + i] += mass * BELL[i];
    }
  }
  return table;
}

/** Writes each table's value at each place, and returns the rows where all are too small to trust. */
function interpolate(
  tables: readonly Float64Array[],
  { density, middle }: Grid,
  places: Float64Array,
  values: Float64Array,
): number[] {
  const spread = new Float64Array(6);
  const untrusted: number[] = [];
  for (let row = 0; row < places.length; row++) {
    const position = places[row] * density + middle;
    let trusted = false;
    if (position >= 2 && position < 2 * middle - 3) {
      const node = position | 0;
      nodeWeights(position - node, spread);
      for (let k = 0; k < tables.length; k++) {
        const table = tables[k];
        let value = 0;
        for (let i = 0; i < 6; i++) value += spread[i] * table[node - 2 + i];
        if (value > 0) values[row * tables.length + k] = value;
        trusted ||= value >= LEAST_TRUSTED;
      }
    }
    if (!trusted) untrusted.push(row);
  }
  return untrusted;
}

/**
 * Gaussian sums over two-class scores, in time linear in the rows. Queries may lie off the line.
 * One that is beyond the reach of every group is summed pair by pair if `exactTails`; otherwise its
 * sums are only known to be below 1e-13.
 */
export function lineSums(
  groups: readonly Sample[],
  bandwidth: number,
  tolerance: number,
  exactTails: boolean,
): Summer {
  const density = NODES_PER_BANDWIDTH / bandwidth;
  const grid = { density, middle: Math.ceil(Math.SQRT1_2 * density * 1.001) + TAPS + 4 };
  const projected = groups.map(project);
  const tables = projected.map((group) => tabulate(group, grid));
  const profile = kernelProfile("gaussian", bandwidth);
  let sumPairs: Summer | undefined;
  return (queries) => {
    const places = project(queries);
    const values = new Float64Array(queries.rows * groups.length);
    const logScales = new Float64Array(queries.rows);
    for (let row = 0; row < queries.rows; row++) {
      const offLine = queries.values[2 * row] + queries.values[2 * row + 1] - 1;
      logScales[row] = -profile.scale * offLine * offLine / 2;
    }
    const far = interpolate(tables, grid, places.values, values);
    if (exactTails && far.length > 0) {
      sumPairs ??= pairSums(projected, profile, tolerance);
      const exact = sumPairs(selectRows(places, far));
      far.forEach((row, i) => {
        logScales[row] += exact.logScales[i];
        for (let k = 0; k < groups.length; k++) {
          values[row * groups.length + k] = exact.values[i * groups.length + k];
        }
      });
    }
    return { values, logScales };
  };
}
