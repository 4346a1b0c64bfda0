export { QuantifyError } from "./errors.ts";
export type { Estimate, Interval } from "./estimate.ts";
export { type Label, type LabelOptions, prevalenceOf } from "./labels.ts";
export type { NoDetails, NoOptions } from "./method.ts";
export type { JobOptions, Progress } from "./progress.ts";
export type { FittedQuantifier, Quantifier, QuantifierDescription } from "./quantifier.ts";
export type { Seed } from "./random.ts";
export type { Features, MatrixLike, Scores, TestScores, WeightedScores } from "./rows.ts";
export type { InputKind } from "./training.ts";
