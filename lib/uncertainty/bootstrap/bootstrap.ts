import { QuantifyError, quote } from "../../core/errors.ts";
import type { Estimate, Interval } from "../../core/estimate.ts";
import type { LabelOptions } from "../../core/labels.ts";
import type { Method, Solver } from "../../core/method.ts";
import { type Rules, wholeNumber } from "../../core/options.ts";
import {
  defineQuantifier,
  fitPacked,
  isQuantifier,
  type Quantifier,
  quantifierRule,
} from "../../core/quantifier.ts";
import { createRandom, type Random, type Seed, seedRule } from "../../core/random.ts";
import type { Sample } from "../../core/sample.ts";
import { argmax, clamp, normalize, sum } from "../../core/statistics.ts";
import { type Training, withRows } from "../../core/training.ts";
import { distinctRows } from "../../primitives/reduction/distinct_rows.ts";
import { auto } from "../../adaptive/auto/auto.ts";
import { biasOf, intervalOf, regionOf, type Spread } from "./bounds.ts";
import { rehearse } from "./simulate_sample.ts";
import { thinned } from "./thinned.ts";
import { resample } from "../../primitives/resample.ts";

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

/** The most resamples. */
const MAX_RESAMPLES = 100_000;

const rules: Rules<BootstrapOptions> = {
  quantifier: quantifierRule(auto),
  level: {
    default: 0.95,
    expected: "a number above 0 and below 1, such as 0.95",
    accepts: (value) => typeof value === "number" && value > 0 && value < 1,
  },
  resamples: wholeNumber(200, 20, MAX_RESAMPLES),
  seed: seedRule,
};

/** Fitting is most of the work, so each resample of the training rows serves several of the test. */
const RESAMPLES_PER_FIT = 5;

/** Fits are kept for later test samples while their rows hold no more numbers than this. */
const KEPT_VALUES = 2 ** 23;

/** So many rows show how an estimate varies; their weights keep the sample's true size. */
const RESAMPLED_ROWS = 5000;

/** In rows over all classes, as in the interval of Agresti and Coull. */
const OFF_THE_ENDS = 4;

/** A bias below this is not worth a warning, however narrow the interval. */
const NOTABLE_BIAS = 0.005;

/** Gives the quantifier as fitted on the resample of the training rows with the given number. */
function refitter(training: Training, { quantifier, seed }: BootstrapOptions) {
  const room = KEPT_VALUES / sum(training.byClass.map(({ values }) => values.length));
  const kept: Solver[] = [];
  return (fit: number): Solver => {
    if (kept[fit]) return kept[fit];
    const random = createRandom(seed, "bootstrap training", fit);
    const resampled = withRows(training, training.byClass.map((rows) => resample(rows, random)));
    const solve = fitPacked(quantifier, resampled);
    if (fit < room) kept[fit] = solve;
    return solve;
  };
}

/** Prepares to redo an estimate on resamples, and to try the method where the truth is known. */
function resampler(training: Training, solve: Solver, options: BootstrapOptions) {
  // Sorted and merged rows make the draws the same for any order of the rows.
  const byClass = training.byClass.map(distinctRows);
  const refit = refitter(withRows(training, byClass), options);
  const population = byClass.map((rows) => thinned(rows, RESAMPLED_ROWS));
  return (test: Sample, estimate: readonly number[], random: Random): Spread[] => {
    const distinct = distinctRows(test);
    const rows = thinned(distinct, RESAMPLED_ROWS);
    const centre = rows === distinct ? estimate : solve(rows).prevalence;
    // An estimate of 0 may be the very error to be found, so the trials keep a little off the ends.
    const rehearsed = normalize(
      estimate.map((share) => share * test.total + OFF_THE_ENDS / estimate.length),
    );
    const draws = estimate.map(() => new Float64Array(options.resamples));
    const errors = estimate.map((): number[] => []);
    for (let draw = 0, solveAgain = solve; draw < options.resamples; draw++) {
      if (draw % RESAMPLES_PER_FIT === 0) {
        solveAgain = refit(draw / RESAMPLES_PER_FIT);
        const { rows, truth } = rehearse(population, rehearsed, test.total, random);
        if (rows.rows > 0) {
          solveAgain(rows).prevalence.forEach((share, k) => errors[k].push(share - truth[k]));
        }
      }
      solveAgain(resample(rows, random)).prevalence.forEach((share, k) => {
        draws[k][draw] = clamp(share + (estimate[k] - centre[k]), 0, 1);
      });
    }
    return estimate.map((share, k) => ({
      estimate: share,
      draws: draws[k],
      rehearsed: rehearsed[k],
      errors: errors[k],
    }));
  };
}

function biasWarnings(
  { classes }: Training,
  spreads: readonly Spread[],
  { low, high }: Interval,
): string[] {
  const biases = spreads.map(biasOf);
  const excess = biases.map((bias, k) =>
    Math.abs(bias) - Math.max((high[k] - low[k]) / 2, NOTABLE_BIAS)
  );
  const worst = classes.length === 2 ? 1 : argmax(excess);
  if (excess[worst] <= 0) return [];
  const bias = biases[worst];
  return [
    `The interval may miss, as the method is biased here: on training rows mixed in the estimated ` +
    `shares, it puts ${quote(classes[worst])} ${Math.abs(bias).toFixed(3)} too ` +
    `${bias > 0 ? "high" : "low"}.`,
  ];
}

function resampleWarnings({ level, resamples }: BootstrapOptions): string[] {
  const needed = Math.ceil(2 / (1 - level) - 1e-6);
  return resamples >= needed ? [] : [
    `The interval is too narrow: a level of ${level} needs at least ${needed} resamples.`,
  ];
}

const method: Method<BootstrapOptions, unknown> = (training, options) => {
  const { quantifier, level, seed } = options;
  const solve = fitPacked(quantifier, training);
  const spreadsOf = resampler(training, solve, options);
  return (test) => {
    const result = solve(test);
    const random = createRandom(seed, "bootstrap test");
    const spreads = spreadsOf(test, result.prevalence, random);
    const interval = intervalOf(spreads, test.total, level, random);
    const warnings = [
      ...result.warnings,
      ...biasWarnings(training, spreads, interval),
      ...resampleWarnings(options),
    ];
    return {
      ...result,
      interval,
      region: regionOf(interval, spreads, level),
      level,
      assumes: "only the shares have changed since training",
      warnings,
    };
  };
};

/** What a bootstrap adds to each estimate. */
export type Bounds = Required<Pick<Estimate, "interval" | "region" | "level">>;

/** What {@linkcode bootstrap} configures; the registry rebuilds descriptions from it. */
export const bootstrapped: Quantifier<BootstrapOptions> = defineQuantifier(
  "bootstrap",
  rules,
  method,
  { transparent: true, runs: ({ resamples }) => resamples + 1 },
);

/**
 * Gives any quantifier confidence bounds, by resampling both the training and the test rows. Its
 * estimates gain `interval`, which holds for each class on its own, and `region`, which holds for all
 * at once. Both are for the population that the test rows came from, and assume that only the
 * prevalence has changed since training.
 *
 * @example
 * ```ts
 * import { bootstrap, dys, moss } from "@prevalence/quantify";
 *
 * const { scores, labels } = moss(1000, 0.5, 0.3, { seed: 1 });
 * const test = moss(200, 0.8, 0.3, { seed: 2 }).scores;
 * const { prevalence, interval } = bootstrap(dys, { level: 0.9 })(scores, labels, test);
 * console.log(prevalence[1], interval.low[1], interval.high[1]);
 * ```
 */
export function bootstrap<Details>(
  // deno-lint-ignore no-explicit-any -- any options will do
  quantifier: Quantifier<any, Details>,
  options?: Partial<Omit<BootstrapOptions, "quantifier">> & LabelOptions,
): Quantifier<BootstrapOptions, Details, Bounds> {
  if (!isQuantifier(quantifier)) {
    throw new QuantifyError(
      `Cannot bootstrap ${quote(quantifier)}: expected a quantifier, such as hdy, before any fit`,
    );
  }
  return bootstrapped.with(options ?? {}).with({ quantifier }) as Quantifier<
    BootstrapOptions,
    Details,
    Bounds
  >;
}
