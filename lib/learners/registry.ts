import { QuantifyError, quote } from "../core/errors.ts";
import type { BuiltInLearner, LearnerDescription } from "./learner.ts";
import { logisticRegression } from "./linear/logistic_regression.ts";
import { mlRandomForest } from "./forest/ml_random_forest.ts";
import { randomForest } from "./forest/random_forest.ts";

type MakeLearner = (options?: Record<string, unknown>) => BuiltInLearner;

/** The function that makes each built-in learner, by name. */
export const builtInLearners: ReadonlyMap<string, MakeLearner> = new Map(
  Object.entries({ logisticRegression, randomForest, mlRandomForest }),
);

/** The inverse of a learner's `toJSON`. */
export function learnerFrom({ name, options }: LearnerDescription): BuiltInLearner {
  const make = builtInLearners.get(name);
  if (make) return make(options);
  const names = [...builtInLearners.keys()].join(", ");
  throw new QuantifyError(`Unknown learner ${quote(name)}; there are: ${names}`);
}
