export type { ForestOptions } from "./forest/bagging.ts";
export {
  calibrate,
  type CalibrateOptions,
  type CalibrationMethod,
  type Calibrator,
} from "./calibration.ts";
export type { ClassWeights } from "./class_weights.ts";
export type {
  BuiltInLearner,
  Classifier,
  FitOptions,
  FittedLearner,
  Learner,
  LearnerDescription,
  WorkerOptions,
} from "./learner.ts";
export {
  logisticRegression,
  type LogisticRegressionOptions,
} from "./linear/logistic_regression.ts";
export {
  mlRandomForest,
  type MlRandomForestOptions,
  type TrainedMlForest,
  type TrainedMlForestOptions,
} from "./forest/ml_random_forest.ts";
export { randomForest, type RandomForestOptions } from "./forest/random_forest.ts";
export type { TrainOptions } from "./train_options.ts";
export { type OutOfFoldOptions, outOfFoldScores } from "./out_of_fold.ts";
export type { ColumnOptions } from "./encoding/column_options.ts";
export type { DataFrame } from "../core/frame.ts";
