// A labelled file's scores, of which the true classes settle what names leave open.
import { QuantifyError, quote } from "../../core/errors.ts";
import { compareLabels } from "../../core/labels.ts";
import { isPlainScoreName } from "../formats/header_words.ts";
import { isNeverLow } from "./confidence.ts";
import { classNamed, classReader } from "./class_spellings.ts";
import type { Columns } from "../columns/columns.ts";
import { findScores, isSingle } from "./detection.ts";
import { columnsCalled, givenAliases } from "./scores_option.ts";
import { learnAliases, learnPositive, scoresHigh, warnOfAliases } from "./output_alignment.ts";
import { probabilityReader } from "./scale.ts";
import { type ScoreColumns, type Search, toColumns } from "./interpretation.ts";

/** A slip in one label makes a class of its own, which no column of scores is there to give away. */
function warnOfUnpredicted({ table }: Search, { classes, aliases, indices }: ScoreColumns): void {
  const classOf = classReader(classes, aliases);
  const predicted = new Set(table.head.rows.map((row) => classOf(row[indices[0]])));
  const others = classes.filter((_, k) => !predicted.has(k));
  if (others.length === 0) return;
  table.warnings.push(
    `No row is predicted to be ${quote(others)}; are those labels spelled right?`,
  );
}

/** Probabilities under a usual name, which outrank pairs whose labels may be about anything. */
function plainProbabilities(search: Search): ScoreColumns | undefined {
  const table = { ...search.table, notes: [], warnings: [] };
  try {
    const found = findScores({ ...search, table });
    const isPlain = !isSingle(found) ||
      isPlainScoreName(table.columns[found.indices[0]]) && !isNeverLow(table, found);
    return !found.form && isPlain && table.warnings.length === 0 ? found : undefined;
  } catch (error) {
    if (!(error instanceof QuantifyError)) throw error;
  }
}

/** Finds a labelled file's scores, in the order of the sorted classes. */
export function labelledScores(search: Search): { found: ScoreColumns; columns: Columns } {
  const { table, scores } = search;
  const given = Array.isArray(scores) && scores.length === 1 ? columnsCalled(table, scores[0]) : [];
  const learnt = givenAliases(search)
    ? undefined
    : (given.length === 1 ? learnAliases(search, given[0]) : undefined) ?? learnAliases(search);
  let found = findScores({ ...search, aliases: learnt });
  if (learnt && found.form === "pairs" && !scores) found = plainProbabilities(search) ?? found;
  if (learnt && found.form && search.positive === undefined) warnOfAliases(search, learnt);
  if (!found.form && found.predicted === undefined) found = { ...found, aliases: undefined };
  if (found.form === "classes") warnOfUnpredicted(search, found);
  const { indices, classes } = found;
  if (indices.length > 1) {
    const sorted = classes.toSorted(compareLabels);
    const own = sorted.map((label) => indices[classes.indexOf(label)]);
    found = { ...found, classes: sorted, indices: own };
  } else if (isSingle(found)) {
    found = { ...found, positive: found.positive ?? learnPositive(search, indices[0]) };
  } else if (search.positive !== undefined) {
    found = { ...found, positive: classNamed(classes, search.positive) };
  }
  const isHigh = isSingle(found) && scoresHigh(search, probabilityReader(table, found));
  return { found, columns: { ...toColumns(table, found), ...(isHigh && { scoresHigh: true }) } };
}
