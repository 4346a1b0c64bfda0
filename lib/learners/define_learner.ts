import { QuantifyError, quote } from "../core/errors.ts";
import { labelRules } from "../core/labels.ts";
import { resolveOptions, type Rules } from "../core/options.ts";
import { isQuantifier } from "../core/quantifier.ts";
import { toRows } from "../core/sample.ts";
import { columnRules } from "./encoding/column_options.ts";
import { packExamples } from "./pack_examples.ts";
import { type FittingJob, fittingJob, runFitting, type Trainer } from "./fitting_job.ts";
import type { BuiltInLearner, FitOptions, Learner } from "./learner.ts";
import { toFittedLearner } from "./predictor.ts";
import { workerRules } from "./worker_pool.ts";
import type { Predictions } from "../core/predicted_classes.ts";

const trainers = new WeakMap<object, Trainer>();

const fitRules: Rules<FitOptions> = { classes: labelRules.classes, ...columnRules, ...workerRules };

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
      const resolved = resolveOptions(`${name}.fit`, fitRules, fitOptions);
      const examples = packExamples(features, labels, resolved);
      return toFittedLearner((await runFitting(trainer, examples, {}, resolved)).predictor, self);
    },
    with: (changes) => defineLearner(name, rules, job, changes, options),
    toJSON: () => ({ name, options: { ...options } }),
  };
  trainers.set(self, trainer);
  return Object.freeze(self);
}

const ownJob = fittingJob<{ learner: Learner<Predictions> }>({
  stage: "classifiers",
  isOwn: true,
  memberCount: () => 1,
  prepare: ({ features, codes, classes }, { learner }) => async () => {
    const classify = await learner.fit(toRows(features), [...codes]);
    // Of two classes, the labels 0 and 1 are probabilities as well.
    const predicts = classes.length > 2 ? [...classes.keys()] : undefined;
    if (typeof classify === "function") return { kind: "own", classify, positive: 1, predicts };
    throw new QuantifyError(
      `Cannot use the learner: its fit returned ${quote(classify)}, ` +
        "not a function from rows to probabilities",
    );
  },
});

/** How to run a built-in learner or the user's own. */
export function trainerOf(learner: Learner<Predictions>): Trainer {
  if (typeof learner?.fit !== "function" || isQuantifier(learner)) {
    throw new QuantifyError(
      `Cannot use ${quote(learner)} as a learner: pass one such as randomForest(), ` +
        "or an object with a method fit",
    );
  }
  return trainers.get(learner) ?? { job: ownJob, options: { learner } } as Trainer;
}
