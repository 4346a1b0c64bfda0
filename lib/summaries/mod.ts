export { type GroupSummaries, summaryFromRows, type SummaryRowsOptions } from "./from_rows.ts";
export { loadSummary, saveSummary } from "./summary_file.ts";
export { summarySql, type SummarySqlOptions } from "./sql.ts";
export { mergeSummaries, summarize, type Summary, type SummaryOptions } from "./summary.ts";
