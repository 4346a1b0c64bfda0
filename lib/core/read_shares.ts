import { isList } from "./column.ts";
import { quote, unreadable } from "./errors.ts";
import { sum } from "./statistics.ts";

/** The share of each class: a list that sums to 1, or an estimate or a sample that holds one. */
export type Shares = ArrayLike<number> | { readonly prevalence: ArrayLike<number> };

/** How far from 1 shares may sum, for each class: what rounding to two decimals can do. */
const ROUNDING = 0.005 + 1e-9;

/** Checks and copies the shares of two or more classes. */
export function readShares(given: Shares, argument: string): number[] {
  const list = isList(given) ? given : (given as { prevalence?: unknown } | null)?.prevalence;
  if (!isList(list) || list.length < 2) {
    const expected = "expected the shares of two or more classes, such as [0.8, 0.2]";
    throw unreadable(argument, `${expected}, not ${quote(given)}`);
  }
  const shares = Array.from(list, (share, k) => {
    if (typeof share === "number" && share >= 0 && share <= 1 + 1e-9) return share;
    throw unreadable(argument, `entry ${k} is ${quote(share)}, not a share from 0 to 1`);
  });
  if (Math.abs(sum(shares) - 1) > Math.min(shares.length * ROUNDING, 0.5)) {
    throw unreadable(argument, `its shares sum to ${+sum(shares).toPrecision(6)}, not 1`);
  }
  return shares;
}
