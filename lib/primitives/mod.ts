export {
  type Distance,
  hellinger,
  jeffreys,
  type Measure,
  probsymm,
  squaredEuclidean,
  topsoe,
} from "./distances.ts";
export type { DistanceName } from "./divergences.ts";
export { type BinCounts, histogram, type HistogramOptions } from "./histogram.ts";
export { type Kde, kde } from "./kde/kde.ts";
export type { Kernel } from "./kde/kernels.ts";
export type { KdeOptions } from "./kde/options.ts";
export { minimizeOnSimplex } from "./solvers/derivative_free.ts";
export { minimizeOnInterval, type Minimum } from "./solvers/golden_section.ts";
export { moss, type MossOptions, type MossSample } from "./moss.ts";
export { fromLogits } from "./from_logits.ts";
