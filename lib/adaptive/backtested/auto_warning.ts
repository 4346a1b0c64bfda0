import { rounded } from "../../display/display.ts";
import { sum } from "../../core/statistics.ts";
import type { Training } from "../../core/training.ts";
import { studentQuantile } from "../../primitives/distributions.ts";
import { backtest, FEWEST_GROUPS } from "./backtest.ts";
import { angle } from "./blend.ts";
import { absoluteError } from "./details.ts";
import { AUTO } from "./members.ts";

/** A smaller loss is not worth changing methods for. */
const MATERIAL_RATIO = 1.2;

/**
 * Backtests `auto` on the training rows' groups. If it missed them by clearly more than `backtested`
 * did, by a fifth and in a paired t-test at 5%, gives a sentence that says so; otherwise nothing,
 * as also where there are too few groups to tell.
 */
export function autoBacktestWarning(training: Training): string | undefined {
  const { groups, input } = training;
  if (input !== "scores" || !groups || groups.names.length < FEWEST_GROUPS) return undefined;
  const { past } = backtest(training, groups);
  const count = past.length;
  const excesses = past.map(({ truth, prevalence, opinions }) => {
    const miss = (shares: readonly number[]) =>
      sum(truth.map((share, k) => Math.abs(angle(shares[k]) - angle(share))));
    return miss(opinions[AUTO]) - miss(prevalence);
  });
  const excess = sum(excesses) / count;
  const variance = sum(excesses.map((value) => (value - excess) ** 2)) / (count - 1);
  const isClear = excess > studentQuantile(0.95, count - 1) * Math.sqrt(variance / count);
  const own = sum(past.map(({ truth, opinions }) => absoluteError(truth, opinions[AUTO]))) / count;
  const error = sum(past.map(({ truth, prevalence }) => absoluteError(truth, prevalence))) / count;
  // Under a row in each group, a gain is no reason to change.
  const typicalRows = sum(past.map(({ rows }) => rows)) / count;
  const isMaterial = own > Math.max(MATERIAL_RATIO * error, error + 1 / typicalRows);
  if (!isClear || !isMaterial) return undefined;
  return `On ${count} past groups, each estimated from the others, auto's mean error was ` +
    `${rounded(own)} and backtested's ${rounded(error)}.`;
}
