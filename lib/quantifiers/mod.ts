export { acc } from "./counting/acc.ts";
export type { BinaryQuantifier, StrategyOptions } from "./binary/define_binary.ts";
export { cc } from "./counting/cc.ts";
export { cde } from "./counting/cde.ts";
export { type ColumnMatchingOptions, dmy, hdx } from "./matching/column_matching.ts";
export { composeQuantifier, type QuantifierRecipe } from "./matching/compose.ts";
export { dys } from "./matching/dys.ts";
export { emq } from "./likelihood/emq.ts";
export { edx, edy, type EnergyOptions } from "./matching/energy_distance.ts";
export { fm } from "./counting/fm.ts";
export { hdy } from "./matching/hdy.ts";
export type { DysOptions, HdyOptions, HistogramDetails } from "./matching/histogram_matching.ts";
export { kdeyCS, type KdeyCSOptions } from "./density/kdey_cs.ts";
export { kdeyHD, type KdeyHDOptions } from "./density/kdey_hd.ts";
export { kdeyML } from "./density/kdey_ml.ts";
export { kmm, type KmmOptions } from "./features/kmm.ts";
export { ms, ms2 } from "./counting/median_sweep.ts";
export { mlpe } from "./counting/mlpe.ts";
export { pacc } from "./counting/pacc.ts";
export { pcc } from "./counting/pcc.ts";
export type { ThresholdOptions } from "./counting/predictions.ts";
export { pwk, type PwkOptions } from "./features/pwk.ts";
export { smm } from "./matching/smm.ts";
export { sord } from "./matching/sord.ts";
export type { BinaryDetails, BinaryPart } from "./binary/strategies.ts";
export {
  t50,
  type ThresholdDetails,
  type ThresholdQuantifier,
  tmax,
  tx,
} from "./counting/threshold_choice.ts";
export { bbse, type BbseOptions } from "./counting/bbse.ts";
export { rlls, type RllsOptions } from "./counting/rlls.ts";
export { leip } from "./likelihood/leip.ts";
export { readMe, type ReadMeOptions } from "./features/read_me.ts";
export type { KdeyMLOptions } from "./density/geometry.ts";
export type { OrdinalOptions } from "./ordinal.ts";
