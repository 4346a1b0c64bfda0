import { ROUND_OFF, rowSumTolerance } from "../core/scores.ts";

/** About how many strata there are by predicted class and confidence. */
const STRATA = 2000;

const FEWEST_LEVELS = 8;

/** Added to a column's mean, so that the noise in an absent class's column has no lift. */
const LEAST_MEAN = 1e-4;

const meanOf = (score: string): string => `mean_${score}`;

/** Whether a row's scores are probabilities that sum to 1. */
function validitySql(scores: readonly string[]): string {
  const checks = scores.map((score) => `${score} BETWEEN ${-ROUND_OFF} AND ${1 + ROUND_OFF}`);
  if (scores.length > 1) {
    checks.push(`abs(${scores.join(" + ")} - 1) <= ${rowSumTolerance(scores.length)}`);
  }
  return checks.join("\n      AND ");
}

/** The index of the first of the terms that equals `value`. */
function indexSql(value: string, terms: readonly string[]): string {
  return `CASE ${value} ${terms.map((term, k) => `WHEN ${term} THEN ${k}`).join(" ")} END`;
}

/** A level from 0 to `levels`, with the finest steps near 0. */
function levelSql(distance: string, levels: number): string {
  return `floor(${levels} * sqrt(sqrt(abs(${distance}))))`;
}

/**
 * The rows of `source` with the column `stratum`, which is -1 for a bad row. A stratum is a
 * predicted class and a level of confidence.
 *
 * With over two classes, a rare class can stand out without having the highest score. So a row
 * whose greatest lift (score over its column's mean in the group) is in another class is placed by
 * both classes and by the level of that other score.
 */
export function stratifiedSql(source: string, group: string, scores: readonly string[]): string {
  const classes = scores.length > 1 ? scores : [`1 - ${scores[0]}`, scores[0]];
  const count = classes.length;
  const levels = Math.max(FEWEST_LEVELS, Math.floor(STRATA / count));
  const top = `greatest(${classes.join(", ")}) AS top_score`;
  const confidence = levelSql("1 - top_score", levels);
  const valid = validitySql(scores);
  // If the stratum could be NULL, Spark would test that with every name below written out in full.
  if (count === 2) {
    return `SELECT *, coalesce(CASE WHEN ${valid}
    THEN ${confidence} + ${levels + 1} * ${indexSql("top_score", classes)}
    END, -1) AS stratum
  FROM (SELECT *, ${top} FROM ${source}) AS ranked`;
  }
  // Single precision hides the order of the sum, so that every scan finds the same strata. A WHERE
  // on valid rows would make Spark's planning exponential in the classes.
  const means = scores.map((score) =>
    `CAST(avg(CASE WHEN ${score} BETWEEN 0 AND 1 THEN ${score} ELSE 0 END) + ${LEAST_MEAN} AS FLOAT)` +
    ` AS ${meanOf(score)}`
  );
  const lifts = scores.map((score) => `${score} / ${meanOf(score)}`);
  const liftedScore = scores.map((score, k) => `WHEN ${k} THEN ${score}`).join(" ");
  const pairLevels = Math.max(FEWEST_LEVELS, Math.floor(STRATA / count ** 2));
  return `SELECT *, coalesce(CASE WHEN ${valid}
    THEN (top_class * ${count} + lifted_class) * ${levels + 1} + CASE WHEN lifted_class = top_class
      THEN ${confidence}
      ELSE ${levelSql(`CASE lifted_class ${liftedScore} END`, pairLevels)} END
    END, -1) AS stratum
  FROM (
    SELECT *, ${indexSql("top_score", scores)} AS top_class,
      ${indexSql("top_lift", lifts)} AS lifted_class
    FROM (
      SELECT *, ${top},
        greatest(${lifts.join(", ")}) AS top_lift
      FROM ${source} LEFT JOIN (
        SELECT ${group}, ${means.join(",\n          ")}
        FROM ${source} GROUP BY ${group}
      ) AS means USING (${group})
    ) AS lifted
  ) AS ranked`;
}
