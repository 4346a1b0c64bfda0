import { diagnose } from "../../core/diagnosis.ts";
import { defineQuantifier } from "../../core/quantifier.ts";
import { type Sample, withValues } from "../../core/sample.ts";
import { scoreLikelihoods } from "../../quantifiers/likelihood/emq.ts";
import { mixtureRuns, mixtureSampler } from "./mixture_posterior.ts";
import { type BayesianQuantifier, bayesianRules } from "./posterior.ts";

/**
 * Bayesian EMQ (MAPLS; Ye et al. 2024): the posterior of the shares under the likelihood of `emq`.
 * The scores are taken as exactly calibrated, so the interval allows only for the test rows' noise.
 *
 * @example
 * ```ts
 * import { bayesianEmq } from "@prevalence/quantify";
 *
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * const test = [0.2, 0.4, 0.8, 0.9];
 * bayesianEmq([0.1, 0.2, 0.6, 0.4, 0.8, 0.9], labels, test, { prior: [8, 2] }).interval;
 * ```
 */
export const bayesianEmq: BayesianQuantifier = defineQuantifier(
  "bayesianEmq",
  bayesianRules,
  (training, options) => {
    // Scores that told nothing in training must leave the prior as it is.
    const likelihoodsOf = diagnose(training).uninformative
      ? (test: Sample) => withValues(test, test.values.map(() => 1), test.width)
      : (test: Sample) => scoreLikelihoods(test, training.prevalence);
    return mixtureSampler(
      training,
      options,
      () => (test) => ({ likelihoods: likelihoodsOf(test) }),
      {
        assumes: "only the shares have changed since training, and that the scores are calibrated",
        cause: "the scores' poor calibration",
      },
    );
  },
  { runs: mixtureRuns },
) as BayesianQuantifier;
