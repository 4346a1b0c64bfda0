import type { NoOptions, Solution } from "../../core/method.ts";
import { defineQuantifier, type Quantifier } from "../../core/quantifier.ts";
import type { Sample } from "../../core/sample.ts";
import { argmax, clamp, dot } from "../../core/statistics.ts";
import type { Training } from "../../core/training.ts";
import { mix } from "../../primitives/solvers/least_squares.ts";
import { fitAuto } from "../auto/auto.ts";
import { condensed } from "../auto/condensed.ts";
import { evidenceFor, observe } from "./evidence.ts";
import { type DriftExplanation, scenariosOf } from "./scenarios.ts";
import { scoreBins } from "./score_bins.ts";
import { atSharedPrecision } from "../../primitives/match_rounding.ts";
import { softmax } from "../../primitives/softmax.ts";

export type { DriftExplanation };

/** What {@linkcode driftAware} found. */
export interface DriftAwareDetails {
  /** The explanation with the most weight. */
  explanation: DriftExplanation;
  /**
   * Every explanation, with its weight and the shares that it implies for the classes that have
   * training rows. The weights sum to 1, and the estimate is the weighted mean.
   */
  explanations: { name: DriftExplanation; weight: number; prevalence: number[] }[];
}

type Explain = (test: Sample, undrifted: number[]) => DriftAwareDetails["explanations"];

function explainTwoClasses(training: Training): Explain {
  const bins = scoreBins(training.byClass);
  const scenarios = scenariosOf(training, bins);
  const weighers = scenarios.map(({ byClass }) => evidenceFor(byClass, bins.background));
  const names = [...new Set(scenarios.map(({ explanation }) => explanation))];
  return (test, undrifted) => {
    const seen = observe(bins.sharesOf(test), test.total, training.byClass);
    const evidence = weighers.map((weigh) => weigh(seen));
    // What auto sees beyond these coarse histograms is taken to hold for their deformations too.
    const refinement = undrifted[1] - evidence[0].share;
    const weights = new Float64Array(names.length);
    const shares = names.map((name, at) => {
      const members = [...scenarios.keys()].filter((i) => scenarios[i].explanation === name);
      const within = Float64Array.from(
        members,
        (i) => Math.log(scenarios[i].odds) + evidence[i].logLikelihood,
      );
      weights[at] = softmax(within);
      if (name === "none") return undrifted;
      const own = dot(within, members.map((i) => evidence[i].share));
      const share = clamp(name === "moss" ? own : own + refinement, 0, 1);
      return [1 - share, share];
    });
    softmax(weights);
    return names.map((name, at) => ({ name, weight: weights[at], prevalence: shares[at] }));
  };
}

const explainMoreClasses: Explain = (_, prevalence) => [{ name: "none", weight: 1, prevalence }];

function fitDriftAware(training: Training): (test: Sample) => Solution<DriftAwareDetails> {
  const solve = fitAuto(training);
  const explain = training.classes.length === 2 ? explainTwoClasses(training) : explainMoreClasses;
  return (rows) => {
    const test = condensed(rows);
    const { prevalence, warnings } = solve(test);
    const explanations = explain(test, prevalence);
    const weights = explanations.map(({ weight }) => weight);
    return {
      prevalence: mix(explanations.map(({ prevalence }) => prevalence), weights),
      details: { explanation: explanations[argmax(weights)].name, explanations },
      warnings,
    };
  };
}

/**
 * For scores that may have drifted as well as the prevalence. It is this library's own and from no
 * paper. It keeps the real training distributions, deforms them in several ways, and averages the
 * estimates by how well each way explains the test scores. With more than two classes it gives the
 * estimate of `auto`.
 *
 * @example
 * ```ts
 * import { driftAware, moss } from "@prevalence/quantify";
 *
 * const { scores, labels } = moss(1000, 0.5, 0.1, { seed: 1 });
 * const { prevalence, details } = driftAware(scores, labels, moss(500, 0.8, 0.5).scores);
 * console.log(prevalence, details.explanation); // about [0.2, 0.8], "moss"
 * ```
 */
export const driftAware: Quantifier<NoOptions, DriftAwareDetails> = defineQuantifier(
  "driftAware",
  {},
  (training) => atSharedPrecision(training, fitDriftAware),
  { summaryRows: 48_000 },
);
