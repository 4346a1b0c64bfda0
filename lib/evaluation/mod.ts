export type { Shares } from "../core/read_shares.ts";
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
  type SmoothingOptions,
} from "./error_measures.ts";
export { evaluate, type EvaluateOptions } from "./evaluate.ts";
export type { Grid } from "./grid.ts";
export {
  type GridCandidate,
  gridSearch,
  type GridSearchOptions,
  type GridSearchResult,
} from "./grid_search.ts";
export type { IntervalScores } from "./interval_scores.ts";
export type { DataSubset, LabelledData, LabelledFrame } from "./labelled_data.ts";
export type { Quantifiers } from "./method_names.ts";
export { mossProtocol, type MossProtocolOptions } from "./protocols/moss_protocol.ts";
export type { LabelledSample, Protocol, SamplingOptions } from "./protocols/define_protocol.ts";
export {
  artificialProtocol,
  type DataSample,
  dirichletProtocol,
  givenProtocol,
  naturalProtocol,
  type ProtocolOptions,
  uniformProtocol,
} from "./protocols/data_protocols.ts";
export type { ShareBounds } from "./protocols/share_bounds.ts";
export type { MethodSummary, Report, ReportRow } from "./report.ts";
export { split, type SplitOptions } from "./split.ts";
