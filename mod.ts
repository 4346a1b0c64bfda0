/**
 * Estimates the share of each class in unlabelled data from a classifier's scores. Counting
 * predictions is biased once the shares shift; these methods are not.
 *
 * @example
 * ```ts
 * import { hdy } from "@prevalence/quantify";
 *
 * const scoresTrain = [0.1, 0.2, 0.6, 0.4, 0.8, 0.9];
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * hdy(scoresTrain, labels, [0.2, 0.4, 0.8, 0.9]).byClass;
 * ```
 *
 * @module
 */

// Input and results
export { QuantifyError } from "./lib/core/errors.ts";
export type { Estimate, Interval } from "./lib/core/estimate.ts";
export { type Label, type LabelOptions, prevalenceOf } from "./lib/core/labels.ts";
export type { NoDetails, NoOptions } from "./lib/core/method.ts";
export type { JobOptions, Progress } from "./lib/core/progress.ts";
export type { FittedQuantifier, Quantifier, QuantifierDescription } from "./lib/core/quantifier.ts";
export type { Seed } from "./lib/core/random.ts";
export type { Features, MatrixLike, Scores, TestScores, WeightedScores } from "./lib/core/table.ts";
export type { InputKind } from "./lib/core/training.ts";

// Primitives
export {
  type Distance,
  hellinger,
  jeffreys,
  type Measure,
  probsymm,
  squaredEuclidean,
  topsoe,
} from "./lib/primitives/distances.ts";
export type { DistanceName } from "./lib/primitives/divergences.ts";
export { type BinCounts, histogram, type HistogramOptions } from "./lib/primitives/histogram.ts";
export { type Kde, kde } from "./lib/primitives/kde.ts";
export type { Kernel } from "./lib/primitives/kde/kernels.ts";
export type { KdeOptions } from "./lib/primitives/kde/options.ts";
export {
  minimizeOnInterval,
  minimizeOnSimplex,
  type Minimum,
} from "./lib/primitives/solvers/minimize.ts";
export { moss, type MossOptions, type MossSample } from "./lib/primitives/moss.ts";

// Quantifiers
export { acc } from "./lib/quantifiers/acc.ts";
export type { BinaryQuantifier, StrategyOptions } from "./lib/quantifiers/binary.ts";
export { cc } from "./lib/quantifiers/cc.ts";
export { cde } from "./lib/quantifiers/cde.ts";
export { type ColumnMatchingOptions, dmy, hdx } from "./lib/quantifiers/column_matching.ts";
export { composeQuantifier, type QuantifierRecipe } from "./lib/quantifiers/compose.ts";
export { dys } from "./lib/quantifiers/dys.ts";
export { emq } from "./lib/quantifiers/emq.ts";
export { edx, edy, type EnergyOptions } from "./lib/quantifiers/energy_distance.ts";
export { fm } from "./lib/quantifiers/fm.ts";
export { hdy } from "./lib/quantifiers/hdy.ts";
export type {
  DysOptions,
  HdyOptions,
  HistogramDetails,
} from "./lib/quantifiers/histogram_matching.ts";
export { kdeyCS, type KdeyCSOptions } from "./lib/quantifiers/kdey_cs.ts";
export { kdeyHD, type KdeyHDOptions } from "./lib/quantifiers/kdey_hd.ts";
export { kdeyML } from "./lib/quantifiers/kdey_ml.ts";
export { kmm, type KmmOptions } from "./lib/quantifiers/kmm.ts";
export { ms, ms2 } from "./lib/quantifiers/median_sweep.ts";
export { mlpe } from "./lib/quantifiers/mlpe.ts";
export { pacc } from "./lib/quantifiers/pacc.ts";
export { pcc } from "./lib/quantifiers/pcc.ts";
export type { ThresholdOptions } from "./lib/quantifiers/predictions.ts";
export { pwk, type PwkOptions } from "./lib/quantifiers/pwk.ts";
export { smm } from "./lib/quantifiers/smm.ts";
export { sord } from "./lib/quantifiers/sord.ts";
export type { BinaryDetails, BinaryPart } from "./lib/quantifiers/strategies.ts";
export {
  t50,
  type ThresholdDetails,
  type ThresholdQuantifier,
  tmax,
  tx,
} from "./lib/quantifiers/threshold_choice.ts";

// Quantifiers made of quantifiers, and how far to trust them
export { auto } from "./lib/meta/auto.ts";
export { bootstrap, type BootstrapOptions, type Bounds } from "./lib/meta/bootstrap.ts";
export { checkDrift, type DriftCheck } from "./lib/meta/check_drift.ts";
export {
  driftAware,
  type DriftAwareDetails,
  type DriftExplanation,
} from "./lib/meta/drift_aware.ts";
export { ensemble, type EnsembleDetails, type EnsembleOptions } from "./lib/meta/ensemble.ts";
export { quadapt, type QuadaptDetails, type QuadaptOptions } from "./lib/meta/quadapt.ts";
export { quantifierFrom } from "./lib/meta/registry.ts";

// Learners and models
export type { ForestOptions } from "./lib/learners/bagging.ts";
export {
  calibrate,
  type CalibrateOptions,
  type CalibrationMethod,
  type Calibrator,
} from "./lib/learners/calibration.ts";
export type { ClassWeights } from "./lib/learners/class_weights.ts";
export type {
  BuiltInLearner,
  Classifier,
  FitOptions,
  FittedLearner,
  Learner,
  LearnerDescription,
  WorkerOptions,
} from "./lib/learners/learner.ts";
export {
  logisticRegression,
  type LogisticRegressionOptions,
} from "./lib/learners/logistic_regression.ts";
export {
  mlRandomForest,
  type MlRandomForestOptions,
  type TrainedMlForest,
  type TrainedMlForestOptions,
} from "./lib/learners/ml_random_forest.ts";
export { type Model, predict, predictScores } from "./lib/learners/model.ts";
export { randomForest, type RandomForestOptions } from "./lib/learners/random_forest.ts";
export { train } from "./lib/learners/train.ts";
export type { TrainOptions } from "./lib/learners/train_learner.ts";
export { type OutOfFoldOptions, outOfFoldScores } from "./lib/learners/out_of_fold.ts";

// Evaluation
export {
  ae,
  bias,
  type ErrorName,
  type Errors,
  kld,
  nae,
  nkld,
  nmd,
  nrae,
  rae,
  se,
  type Shares,
  type SmoothingOptions,
} from "./lib/evaluation/error_measures.ts";
export { evaluate, type EvaluateOptions } from "./lib/evaluation/evaluate.ts";
export type { Grid } from "./lib/evaluation/grid.ts";
export {
  type GridCandidate,
  gridSearch,
  type GridSearchOptions,
  type GridSearchResult,
} from "./lib/evaluation/grid_search.ts";
export type { DataSubset, LabelledData } from "./lib/evaluation/labelled_data.ts";
export type { Quantifiers } from "./lib/evaluation/methods.ts";
export { mossProtocol, type MossProtocolOptions } from "./lib/evaluation/moss_protocol.ts";
export type { LabelledSample, Protocol, SamplingOptions } from "./lib/evaluation/protocol.ts";
export {
  artificialProtocol,
  type DataSample,
  givenProtocol,
  naturalProtocol,
  type ProtocolOptions,
  uniformProtocol,
} from "./lib/evaluation/protocols.ts";
export type { MethodSummary, Report, ReportRow } from "./lib/evaluation/report.ts";
export { split, type SplitOptions } from "./lib/evaluation/split.ts";

// Data and files
export { type Dataset, loadBreastCancer, loadDigits, loadWine } from "./lib/io/datasets.ts";
export { loadModel, saveModel, type SaveOptions } from "./lib/io/model_file.ts";
export {
  type GroupSummaries,
  summaryFromRows,
  type SummaryRowsOptions,
} from "./lib/io/summary/from_rows.ts";
export { loadSummary, saveSummary } from "./lib/io/summary/saved.ts";
export { summarySql, type SummarySqlOptions } from "./lib/io/summary/sql.ts";
export {
  mergeSummaries,
  summarize,
  type Summary,
  type SummaryOptions,
} from "./lib/io/summary/summary.ts";
