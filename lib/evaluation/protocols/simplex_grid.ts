import { type Random, shuffle } from "../../core/random.ts";
import { normalize, sum } from "../../core/statistics.ts";

/** The number of ways to share `units` among `classes`. Exact, however large. */
export function gridSize(units: number, classes: number): bigint {
  let size = 1n;
  for (let k = 1; k < classes; k++) size = size * BigInt(units + k) / BigInt(k);
  return size;
}

/**
 * One point of the grid of shares in steps of 1/`units`, found without listing those before it.
 * The last class's share rises from 0 to 1 along the grid.
 */
export function gridPoint(index: number, units: number, classes: number): number[] {
  const shares = new Array<number>(classes);
  let left = units;
  for (let k = classes - 1; k > 1; k--) {
    let taken = 0;
    for (let block; index >= (block = Number(gridSize(left - taken, k))); taken++) index -= block;
    shares[k] = taken / units;
    left -= taken;
  }
  shares[1] = index / units;
  shares[0] = (left - index) / units;
  return shares;
}

/** Whole counts that sum to `total`, by largest remainder. Ties fall at random, favouring none. */
export function apportion(shares: readonly number[], total: number, random: Random): number[] {
  const exact = normalize(shares).map((share) => share * total);
  const counts = exact.map(Math.floor);
  const remainders = exact.map((value, k) => Math.round((value - counts[k]) * 1e9));
  const order = shuffle([...counts.keys()], random).sort((a, b) => remainders[b] - remainders[a]);
  for (const k of order.slice(0, total - sum(counts))) counts[k]++;
  return counts;
}
