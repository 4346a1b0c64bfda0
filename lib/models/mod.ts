export { quantifierFrom } from "./registry.ts";
export type { Model } from "./model.ts";
export { type NewRows, predict, predictScores } from "./predict.ts";
export { train } from "./train.ts";
export { loadModel, saveModel, type SaveOptions } from "./format/model_file.ts";
export { checkDrift } from "./check_drift.ts";
