import { type Random, randomGamma } from "../../core/random.ts";
import { concatenate, reweight, type Sample } from "../../core/sample.ts";
import { normalize } from "../../core/statistics.ts";

/** A test sample made of training rows, so that its true shares are known. */
export interface Rehearsal {
  readonly rows: Sample;
  readonly truth: readonly number[];
}

/** Above this mean, a count need not be whole: only its variance matters. */
const MANY = 8;

/** Each row's count among about `total` draws: the arrivals of a Poisson process along the rows. */
function drawCounts(sample: Sample, total: number, random: Random): Float64Array {
  const counts = new Float64Array(sample.rows);
  const scale = total / sample.total;
  let wait = -Math.log(1 - random());
  for (let row = 0; row < counts.length; row++) {
    const mean = scale * sample.weights[row];
    if (mean > MANY) counts[row] = randomGamma(random, mean);
    else wait -= mean;
    while (wait < 0) {
      counts[row]++;
      wait -= Math.log(1 - random());
    }
  }
  return counts;
}

/** Draws about `total` training rows, with the classes in the given shares. It may draw none. */
export function rehearse(
  byClass: readonly Sample[],
  shares: readonly number[],
  total: number,
  random: Random,
): Rehearsal {
  const drawn = byClass.map((rows, k) =>
    reweight(rows, drawCounts(rows, total * shares[k], random))
  );
  return { rows: concatenate(drawn), truth: normalize(drawn.map(({ total }) => total)) };
}
