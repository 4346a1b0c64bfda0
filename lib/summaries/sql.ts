import { QuantifyError } from "../core/errors.ts";
import { MAX_CLASSES } from "../core/limits.ts";
import {
  checked,
  oneOf,
  optional,
  resolveOptions,
  type Rule,
  wholeNumber,
} from "../core/options.ts";
import { ROUND_OFF, rowSumTolerance } from "../core/scores.ts";

/** The options of {@linkcode summarySql}. */
export interface SummarySqlOptions {
  /** The engine that will run the query. Default: `"duckdb"`. */
  dialect?: "duckdb" | "spark";
  /** A column, each of whose values gets a summary of its own. */
  by?: string;
  /** About how many rows come back per group. Default: 20,000 for two classes, else 300,000. */
  sampleSize?: number;
}

/** The columns of the query's result. */
export const RESULT = { group: "group_name", weight: "weight", score: "score_" } as const;

/** A stratum that expects this many rows in the sample has none once in 10¹³ times. */
const FEWEST_PER_STRATUM = 30;

const STRATA = 2000;

const identifierRule: Rule<string> = {
  default: "",
  expected: "a name",
  accepts: (value) => typeof value === "string" && /^[^\0]+$/.test(value),
};

const namesRule: Rule<string | readonly string[]> = {
  default: "",
  expected: `a name, or a list of 1 to ${MAX_CLASSES} names`,
  accepts: (value) => {
    const names = [value].flat();
    return names.length > 0 && names.length <= MAX_CLASSES && names.every(identifierRule.accepts);
  },
};

const rules = {
  dialect: oneOf("duckdb", "spark"),
  by: optional(identifierRule),
  sampleSize: optional(wholeNumber(100, 100, 10_000_000)),
};

const QUOTING = {
  duckdb: (name: string) => `"${name.replaceAll('"', '""')}"`,
  spark: (name: string) => {
    if (!name.includes("${")) return `\`${name.replaceAll("`", "``")}\``;
    throw new QuantifyError(
      `Cannot write SQL for the name ${JSON.stringify(name)}: Spark replaces \${…} even in quotes`,
    );
  },
};

/** A row's stratum: its likeliest class, and how near 1 that score is. A bad row's is -1. */
function stratumSql(scores: readonly string[], classes: readonly string[]): string {
  const levels = Math.max(8, Math.floor(STRATA / classes.length));
  const checks = scores.map((score) => `${score} BETWEEN ${-ROUND_OFF} AND ${1 + ROUND_OFF}`);
  if (scores.length > 1) {
    checks.push(`abs(${scores.join(" + ")} - 1) <= ${rowSumTolerance(scores.length)}`);
  }
  const offsets = classes.map((score, k) => `WHEN ${score} THEN ${k * (levels + 1)}`);
  return `CASE WHEN ${checks.join("\n      AND ")}
    THEN floor(${levels} * sqrt(sqrt(abs(1 - top_score))))
      + CASE top_score ${offsets.join(" ")} END
    ELSE -1 END`;
}

/**
 * The query that summarises a table's scores inside DuckDB or Spark, so that only a bounded number
 * of rows leaves the engine. {@linkcode summaryFromRows} reads them. The query counts the rows in
 * strata of similar scores, and draws a random sample from each; a small table comes back whole.
 *
 * `table` is a table or view, or the parts of its name, such as `["sales", "scores"]`. `scores` is
 * the one score column, or one column per class in the order of the classes. Names are quoted.
 *
 * @example
 * ```ts
 * import { summarySql } from "@prevalence/quantify";
 *
 * const sql = summarySql("predictions", ["p_ham", "p_spam"], { dialect: "spark", by: "day" });
 * console.log(sql);
 * ```
 */
export function summarySql(
  table: string | readonly string[],
  scores: string | readonly string[],
  options?: SummarySqlOptions,
): string {
  const { dialect, by, sampleSize } = resolveOptions("summarySql", rules, options);
  const quoted = (name: string, value: unknown) =>
    [checked("summarySql", name, namesRule, value)].flat().map(QUOTING[dialect]);
  const [source, columns] = [quoted("table", table).join("."), quoted("scores", scores)];
  const names = columns.map((_, k) => `${RESULT.score}${k}`);
  const classes = names.length > 1 ? names : [`1 - ${names[0]}`, names[0]];
  const size = sampleSize ?? (columns.length <= 2 ? 20_000 : 300_000);
  const { group, weight } = RESULT;
  const groupName = by === undefined
    ? "''"
    : `coalesce(CAST(${QUOTING[dialect](by)} AS STRING), '')`;
  const casts = columns.map((column, k) => `try_cast(${column} AS DOUBLE) AS ${names[k]}`);
  const good = names.map((name) => `CASE WHEN stratum >= 0 THEN ${name} END AS ${name}`);
  // The draw is a column of the rows: DuckDB would move `random() < rate` to the strata.
  return `WITH quantify_scores AS (
  SELECT ${groupName} AS ${group},
    ${casts.join(",\n    ")}
  FROM ${source}
), quantify_rows AS ${dialect === "duckdb" ? "NOT MATERIALIZED " : ""}(
  SELECT *, ${stratumSql(names, classes)} AS stratum
  FROM (SELECT *, greatest(${classes.join(", ")}) AS top_score FROM quantify_scores) AS ranked
), quantify_strata AS (
  SELECT ${group}, stratum, CAST(count(*) AS DOUBLE) AS members
  FROM quantify_rows GROUP BY ${group}, stratum
), quantify_rates AS (
  SELECT *, greatest(
    ${FEWEST_PER_STRATUM} / members, ${size} / sum(members) OVER (PARTITION BY ${group})
  ) AS rate
  FROM quantify_strata
), quantify_sample AS (
  SELECT ${group}, members / count(*) OVER (PARTITION BY ${group}, stratum) AS ${weight},
    ${good.join(",\n    ")}
  FROM (SELECT *, random() AS draw FROM quantify_rows) AS drawn
  JOIN quantify_rates USING (${group}, stratum)
  WHERE draw < rate
)
SELECT ${group}, sum(${weight}) AS ${weight}, ${names.join(", ")}
FROM quantify_sample GROUP BY ${group}, ${names.join(", ")}`;
}
