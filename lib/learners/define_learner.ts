import { QuantifyError, quote } from "../core/errors.ts";
import { labelRules } from "../core/labels.ts";
import { resolveOptions, type Rules } from "../core/options.ts";
import { isQuantifier } from "../core/quantifier.ts";
import { toRows } from "../core/sample.ts";
import { packExamples } from "./examples.ts";
import { type FittingJob, fittingJob, runFitting, type Trainer } from "./fitting_job.ts";
import type { BuiltInLearner, FitOptions, Learner } from "./learner.ts";
import { toFittedLearner } from "./predictor.ts";
import { workerRules } from "./worker_pool.ts";

const trainers = new WeakMap<object, Trainer>();

const fitRules: Rules<FitOptions> = { classes: labelRules.classes, ...workerRules };

/** Whether a value is one of this library's learners. */
export function isBuiltInLearner(value: unknown): value is BuiltInLearner {
  return trainers.has(value as object);
}

/** Makes a learner from its options' rules and its job. */
export function defineLearner<Options>(
  name: string,
  rules: Rules<Options>,
  job: FittingJob<Options>,
  given: Partial<Options> | undefined,
  base?: Options,
): BuiltInLearner<Options> {
  const options = resolveOptions(name, rules, given, base);
  const trainer = { job, options } as Trainer;
  const self: BuiltInLearner<Options> = {
    name,
    options,
    async fit(features, labels, fitOptions) {
      const { classes, ...running } = resolveOptions(`${name}.fit`, fitRules, fitOptions);
      const examples = packExamples(features, labels, classes);
      return toFittedLearner((await runFitting(trainer, examples, {}, running)).predictor, self);
    },
    with: (changes) => defineLearner(name, rules, job, changes, options),
    toJSON: () => ({ name, options: { ...options } }),
  };
  trainers.set(self, trainer);
  return Object.freeze(self);
}

const ownJob = fittingJob<{ learner: Learner }>({
  stage: "classifiers",
  memberCount: () => 1,
  prepare: ({ features, codes }, { learner }) => async () => {
    const classify = await learner.fit(toRows(features), [...codes]);
    if (typeof classify === "function") return { kind: "own", classify, positive: 1 };
    throw new QuantifyError(
      `Cannot use the learner: its fit returned ${quote(classify)}, ` +
        "not a function from rows to probabilities",
    );
  },
});

/** How to run a built-in learner or the user's own. */
export function trainerOf(learner: Learner): Trainer {
  if (typeof learner?.fit !== "function" || isQuantifier(learner)) {
    throw new QuantifyError(
      `Cannot use ${quote(learner)} as a learner: pass one such as randomForest(), ` +
        "or an object with a method fit",
    );
  }
  return trainers.get(learner) ?? { job: ownJob, options: { learner } } as Trainer;
}
