import { type Random, randomGamma } from "../core/random.ts";
import { reweight, type Sample } from "../core/sample.ts";

const TABLE_BITS = 10;
const TABLE_SIZE = 2 ** TABLE_BITS;

let exponentials: Float64Array | undefined;

/** The exponential distribution's quantiles: a look-up is several times quicker than a logarithm. */
function exponentialTable(): Float64Array {
  return exponentials ??= new Float64Array(TABLE_SIZE).map((_, i) =>
    -Math.log((i + 0.5) / TABLE_SIZE)
  );
}

/** Up to this count, adding exponential draws is quicker than one gamma draw. */
const FEW = 8;

/**
 * A Bayesian bootstrap draw (Rubin 1981): the same rows and total under Dirichlet weights. It costs
 * the same whatever the rows' counts are, takes counts that are not whole, and loses no class.
 */
export function resample(sample: Sample, random: Random): Sample {
  const { rows, weights: counts } = sample;
  const table = exponentialTable();
  const weights = new Float64Array(rows);
  let total = 0;
  let bits = 0;
  let drawsLeft = 0;
  for (let row = 0; row < rows; row++) {
    const count = counts[row];
    let weight = 0;
    if (count > FEW || count !== Math.floor(count)) weight = randomGamma(random, count);
    else {
      for (let i = 0; i < count; i++, drawsLeft--, bits >>= TABLE_BITS) {
        if (drawsLeft === 0) {
          bits = (random() * TABLE_SIZE ** 3) | 0;
          drawsLeft = 3;
        }
        weight += table[bits & (TABLE_SIZE - 1)];
      }
    }
    weights[row] = weight;
    total += weight;
  }
  const scale = sample.total / total;
  // Counts far below 1 can all be drawn as 0.
  if (!Number.isFinite(scale)) return sample;
  for (let row = 0; row < rows; row++) weights[row] *= scale;
  return reweight(sample, weights);
}
