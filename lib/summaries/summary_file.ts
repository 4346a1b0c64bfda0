import { quote, unreadable } from "../core/errors.ts";
import { packAnyScores, type Summary, toSummary } from "./summary.ts";

const FORMAT = "quantify-summary";
const VERSION = 1;

/**
 * A summary as JSON text with a format version. Every later release loads it.
 *
 * @example
 * ```ts
 * import { saveSummary, summarize } from "@prevalence/quantify";
 *
 * const text = saveSummary(summarize([0.1, 0.9, 0.9]));
 * JSON.parse(text).rows; // 3
 * ```
 */
export function saveSummary(summary: Summary): string {
  const { rows, weights, scores } = toSummary(packAnyScores(summary, "summary"));
  return JSON.stringify({ format: FORMAT, version: VERSION, rows, weights, scores });
}

function parse(text: string): Partial<Summary & { format: unknown; version: unknown }> | null {
  if (typeof text !== "string") {
    throw unreadable("the summary", `expected text, not ${quote(text)}`);
  }
  try {
    return JSON.parse(text.replace(/^\ufeff/, ""));
  } catch {
    throw unreadable("the summary", "it is not JSON, or it is cut off");
  }
}

/**
 * Reads what {@linkcode saveSummary} wrote, and checks it.
 *
 * @example
 * ```ts
 * import { loadSummary, saveSummary, summarize } from "@prevalence/quantify";
 *
 * loadSummary(saveSummary(summarize([0.1, 0.9, 0.9]))).weights; // [1, 2]
 * ```
 */
export function loadSummary(text: string): Summary {
  const saved = parse(text);
  if (saved?.format !== FORMAT) throw unreadable("the summary", "saveSummary did not write it");
  if (saved.version !== VERSION) {
    const cause = `it has format version ${
      quote(saved.version)
    }, and this release reads ${VERSION}`;
    throw unreadable("the summary", `${cause}; a newer release may have written it`);
  }
  const summary = toSummary(
    packAnyScores({ scores: saved.scores!, weights: saved.weights! }, "summary"),
  );
  if (summary.rows === saved.rows) return summary;
  const cause = `its weights sum to ${summary.rows}, not to its ${quote(saved.rows)} rows`;
  throw unreadable("the summary", `${cause}, so it has been altered`);
}
