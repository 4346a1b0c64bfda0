import { QuantifyError, quote } from "../core/errors.ts";
import type { LabelOptions } from "../core/labels.ts";
import type { Method, Solver } from "../core/method.ts";
import { type Rules, wholeNumber } from "../core/options.ts";
import {
  defineQuantifier,
  fitPacked,
  isQuantifier,
  type Quantifier,
  quantifierRule,
} from "../core/quantifier.ts";
import { createRandom, type Random, randomGamma, type Seed, seedRule } from "../core/random.ts";
import { sum } from "../core/statistics.ts";
import { type Training, withRows } from "../core/training.ts";
import { auto } from "./auto.ts";
import { intervalOf, regionOf } from "./bootstrap/bounds.ts";
import { distinctRows } from "../primitives/distinct_rows.ts";
import { resample } from "./resample.ts";

/** The options of {@linkcode bootstrap}. */
export interface BootstrapOptions {
  /** The quantifier whose estimates get bounds. */
  quantifier: Quantifier;
  /** The chance that the bounds hold the truth. Default: 0.95. */
  level: number;
  /** How many times the estimate is redone, from 20 to 100,000. Default: 200. */
  resamples: number;
  /** Fixes the resamples. Default: 0. */
  seed: Seed;
}

const rules: Rules<BootstrapOptions> = {
  quantifier: quantifierRule(auto),
  level: {
    default: 0.95,
    expected: "a number above 0 and below 1, such as 0.95",
    accepts: (value) => typeof value === "number" && value > 0 && value < 1,
  },
  resamples: wholeNumber(200, 20, 100_000),
  seed: seedRule,
};

/** Fitting is most of the work, so each resample of the training rows serves several of the test. */
const RESAMPLES_PER_FIT = 4;

/** Fits are kept for later test samples while their rows hold no more numbers than this. */
const KEPT_VALUES = 2 ** 23;

/** Gives the quantifier as fitted on the resample of the training rows with the given number. */
function refitter(training: Training, { quantifier, seed }: BootstrapOptions) {
  const byClass = training.byClass.map(distinctRows);
  const room = KEPT_VALUES / sum(byClass.map(({ values }) => values.length));
  const kept: Solver[] = [];
  return (fit: number): Solver => {
    if (kept[fit]) return kept[fit];
    const random = createRandom(seed, "bootstrap training", fit);
    const resampled = withRows(training, byClass.map((rows) => resample(rows, random)));
    const solve = fitPacked(quantifier, resampled);
    if (fit < room) kept[fit] = solve;
    return solve;
  };
}

/**
 * A share of `rows` rows, after half a row of the class and half a row of the rest have joined
 * them. Resampling cannot find a class that the sample missed; this allows for it, and gives a
 * perfect classifier the Jeffreys interval.
 */
function withUnseenRows(share: number, rows: number, inside: number, outside: number): number {
  return (share * rows + inside) / (rows + inside + outside);
}

function unseenRows(classCount: number, random: Random): number[] {
  return Array.from({ length: classCount }, () => randomGamma(random, 0.5));
}

const method: Method<BootstrapOptions, unknown> = (training, options) => {
  const { quantifier, level, resamples, seed } = options;
  const solve = fitPacked(quantifier, training);
  const refit = refitter(training, options);
  const classCount = training.classes.length;
  return (test) => {
    const result = solve(test);
    const rows = distinctRows(test);
    const random = createRandom(seed, "bootstrap test");
    const draws = training.classes.map(() => new Float64Array(resamples));
    for (let draw = 0, solveAgain = solve; draw < resamples; draw++) {
      if (draw % RESAMPLES_PER_FIT === 0) solveAgain = refit(draw / RESAMPLES_PER_FIT);
      const unseen = unseenRows(classCount, random);
      solveAgain(resample(rows, random)).prevalence.forEach((share, k) => {
        draws[k][draw] = withUnseenRows(share, test.total, unseen[k], unseen[(k + 1) % classCount]);
      });
    }
    const interval = intervalOf(result.prevalence, draws, level);
    return { ...result, interval, region: regionOf(interval, draws, level), level };
  };
};

/** What {@linkcode bootstrap} configures; the registry rebuilds descriptions from it. */
export const bootstrapped: Quantifier<BootstrapOptions> = defineQuantifier(
  "bootstrap",
  rules,
  method,
);

/**
 * Gives any quantifier confidence bounds, by resampling both the training and the test rows.
 *
 * @example
 * ```ts
 * import { bootstrap, dys, moss } from "@prevalence/quantify";
 *
 * const { scores, labels } = moss(1000, 0.5, 0.3, { seed: 1 });
 * const test = moss(200, 0.8, 0.3, { seed: 2 }).scores;
 * const { prevalence, interval } = bootstrap(dys, { level: 0.9 })(scores, labels, test);
 * console.log(prevalence[1], interval?.low[1], interval?.high[1]);
 * ```
 */
export function bootstrap<Details>(
  // deno-lint-ignore no-explicit-any -- any options will do
  quantifier: Quantifier<any, Details>,
  options?: Partial<Omit<BootstrapOptions, "quantifier">> & LabelOptions,
): Quantifier<BootstrapOptions, Details> {
  if (!isQuantifier(quantifier)) {
    throw new QuantifyError(
      `Cannot bootstrap ${quote(quantifier)}: expected a quantifier, such as hdy, before any fit`,
    );
  }
  return bootstrapped.with(options ?? {}).with({ quantifier }) as Quantifier<
    BootstrapOptions,
    Details
  >;
}
