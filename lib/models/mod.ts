export { quantifierFrom } from "./registry.ts";
export { type Model, predict, predictScores } from "./model.ts";
export { train } from "./train.ts";
export { loadModel, saveModel, type SaveOptions } from "./format/model_file.ts";
