import type { Solver } from "../core/method.ts";
import { between, oneOf, type Rules, wholeNumber } from "../core/options.ts";
import {
  defineQuantifier,
  fitPacked,
  type Quantifier,
  quantifierRule,
} from "../core/quantifier.ts";
import { createRandom, type Random, type Seed, seedRule, uniformShares } from "../core/random.ts";
import { concatenate, type Sample, sampleOf, withValues } from "../core/sample.ts";
import { sum } from "../core/statistics.ts";
import { type Training, withRows } from "../core/training.ts";
import { columnHistograms } from "../primitives/column_histograms.ts";
import { distinctRows } from "../primitives/reduction/distinct_rows.ts";
import { divergences } from "../primitives/divergences.ts";
import { binningFor } from "../primitives/histogram.ts";
import { meanShares, medianShares } from "../primitives/shares.ts";
import { pacc } from "../quantifiers/counting/pacc.ts";
import { resample } from "../primitives/resample.ts";

/** The options of `ensemble`. */
export interface EnsembleOptions {
  /** What each member runs. Default: `pacc`. */
  quantifier: Quantifier;
  /** How many members there are. Default: 50. */
  members: number;
  /**
   * Who has a say: `"all"` (default), the members whose training `"prevalence"` is nearest to what
   * all estimate, or those whose training rows have most `"similarity"` to the test rows.
   */
  select: "all" | "prevalence" | "similarity";
  /** The share of the members that a selection keeps. Default: 0.5. */
  keep: number;
  /** How their estimates become one. Default: `"mean"`. */
  combine: "mean" | "median";
  /** Fixes the members' training rows. Default: 0. */
  seed: Seed;
}

/** What each member of an ensemble found. */
export interface EnsembleDetails {
  /** Each member's training shares, its estimate, and whether that was used. */
  members: { trainedAt: number[]; prevalence: number[]; selected: boolean }[];
}

const rules: Rules<EnsembleOptions> = {
  quantifier: quantifierRule(pacc),
  members: wholeNumber(50, 1, 1000),
  select: oneOf("all", "prevalence", "similarity"),
  keep: between(0.5, 0, 1),
  combine: oneOf("mean", "median"),
  seed: seedRule,
};

/** Every member sees at least about this many rows of each class. */
const FEWEST_ROWS = 5;
const SIMILARITY_BINS = [8];

/** The scores that a classifier trained at other shares would give, by Bayes' rule. */
function rescaleScores(sample: Sample, factors: readonly number[]): Sample {
  const { width } = sample;
  const values = sample.values.slice();
  for (let start = 0; start < values.length; start += width) {
    let total = 0;
    for (let k = 0; k < width; k++) total += values[start + k] *= factors[k];
    for (let k = 0; k < width; k++) values[start + k] /= total;
  }
  return withValues(sample, values, width);
}

/** A resample of the training rows, at shares drawn uniformly from the simplex. */
function drawTraining(training: Training, random: Random): Training {
  const total = sum(training.byClass.map((rows) => rows.total));
  const shares = uniformShares(training.classes.length, random);
  return withRows(
    training,
    training.byClass.map((rows, k) => {
      const { values, width, weights } = resample(rows, random);
      const scale = (shares[k] * total + FEWEST_ROWS) / rows.total;
      return sampleOf(values, width, weights.map((weight) => weight * scale));
    }),
  );
}

function fitMember(quantifier: Quantifier, original: Training, own: Training): Solver {
  if (own.input === "features") return fitPacked(quantifier, own);
  const factors = own.prevalence.map((share, k) => share / original.prevalence[k]);
  const solve = fitPacked(
    quantifier,
    withRows(own, own.byClass.map((rows) => rescaleScores(rows, factors))),
  );
  return (test) => solve(rescaleScores(test, factors));
}

/** Gives each member's distance from a test sample, by which the nearest are selected. */
function remoteness(
  select: EnsembleOptions["select"],
  training: Training,
  drawn: readonly Training[],
): (test: Sample, estimates: number[][]) => number[] {
  if (select !== "similarity") {
    return (_, estimates) => {
      const consensus = meanShares(estimates);
      return drawn.map(({ prevalence }) =>
        divergences.squaredEuclidean.value(prevalence, consensus)
      );
    };
  }
  const histogramsOf = columnHistograms(training, binningFor(SIMILARITY_BINS));
  const seen = drawn.map(({ byClass }) => histogramsOf(concatenate(byClass))[0]);
  return (test) => {
    const [target] = histogramsOf(test);
    return seen.map((own) => divergences.hellinger.value(own, target));
  };
}

/**
 * An ensemble (Pérez-Gállego, Castaño, Quevedo and del Coz 2019): one quantifier fitted on many
 * resamples of the training rows, each at other class shares. Where the paper retrains the
 * classifier for each member, this rescales the scores to the member's shares.
 *
 * @example
 * ```ts
 * import { ensemble, hdy, moss } from "@prevalence/quantify";
 *
 * const { scores, labels } = moss(400, 0.5, 0.3);
 * const test = moss(100, 0.8, 0.3, { seed: 1 }).scores;
 * ensemble(scores, labels, test, { quantifier: hdy, select: "similarity" }).byClass;
 * ```
 */
export const ensemble: Quantifier<EnsembleOptions, EnsembleDetails> = defineQuantifier(
  "ensemble",
  rules,
  (training, options) => {
    const { quantifier, members, select, keep, combine, seed } = options;
    const ordered = withRows(training, training.byClass.map(distinctRows));
    const drawn = Array.from(
      { length: members },
      (_, i) => drawTraining(ordered, createRandom(seed, "ensemble", i)),
    );
    const solvers = drawn.map((own) => fitMember(quantifier, training, own));
    const distancesTo = remoteness(select, training, drawn);
    const kept = select === "all" ? members : Math.max(1, Math.round(keep * members));
    return (test) => {
      const results = solvers.map((solve) => solve(test));
      const estimates = results.map(({ prevalence }) => prevalence);
      const distances = distancesTo(test, estimates);
      const chosen = [...distances.keys()].sort((a, b) => distances[a] - distances[b]).slice(
        0,
        kept,
      );
      const details = {
        members: estimates.map((prevalence, i) => ({
          trainedAt: [...drawn[i].prevalence],
          prevalence,
          selected: chosen.includes(i),
        })),
      };
      // A warning counts if most members give it.
      const all = chosen.flatMap((i) => results[i].warnings);
      const warnings = [...new Set(all)].filter((warning) =>
        all.filter((other) => other === warning).length > kept / 2
      );
      const prevalence = (combine === "mean" ? meanShares : medianShares)(
        chosen.map((i) => estimates[i]),
      );
      return { prevalence, details, warnings };
    };
  },
  { runs: ({ members }) => members + 1 },
);
