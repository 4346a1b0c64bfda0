// Names in a test file that cast doubt on reading it as the labelled file was read.
import { quote, unreadable } from "../../core/errors.ts";
import { textOf } from "../formats/cells.ts";
import {
  labelRank,
  mayNameTruth,
  nameKey,
  saysVerdict,
  subjectWords,
} from "../formats/header_words.ts";
import { setting } from "../formats/table.ts";
import type { ScoreColumns, TestSearch } from "./interpretation.ts";

/** A name that says what it scores, and says something else than in training, may be any score. */
export function warnOfNewSubject(
  { table, training }: TestSearch,
  { indices, positive }: ScoreColumns,
): void {
  const name = table.columns[indices[0]];
  const known = new Set(training.names.flatMap(subjectWords));
  const isKnown = (word: string) => known.has(word) || /^\d+$/.test(word);
  if (!table.hasHeader || positive === undefined || subjectWords(name).every(isKnown)) return;
  table.warnings.push(
    `${quote(name)} is read as the probability of ${quote(positive)}, as ${
      quote(training.names[0])
    } was in ` +
      `training; if it is the other class's, name that with ${setting("positive")}`,
  );
}

/** Some tools call their prediction "label", which the labelled file would have taken for the truth. */
export function checkPredictedLabel({ table, training }: TestSearch, found: ScoreColumns): void {
  const theirs = training.form === "classes" ? training.names[0] : training.predicted;
  const own = found.form === "classes" ? found.indices[0] : found.predicted;
  if (theirs === undefined || own === undefined || saysVerdict(theirs)) return;
  const name = table.columns[own];
  if (labelRank(name) !== 1 || nameKey(name) === nameKey(theirs)) return;
  const doubt =
    `its predictions are in ${quote(name)}, but training took them from ${quote(theirs)}; ` +
    `if that holds the true classes, give --label ${theirs}, and if not, --test-scores ${name}`;
  if (mayNameTruth(theirs)) throw unreadable(table.name, doubt);
  table.warnings.push(doubt.replace("its", "Its"));
}

/** A header such as "1,0" passes for a row, and the columns would be read in the wrong order. */
export function refuseHeaderAsRow({ table, training: { names } }: TestSearch): void {
  const first = table.head.rows[0].map(textOf);
  if (table.hasHeader || names.length < 2 || !names.every((name) => first.includes(name))) return;
  if (first.filter((cell) => names.includes(cell)).join() === names.join()) return;
  const cause = `its first row ${
    quote(first)
  } may be a header, with training's names in another order`;
  throw unreadable(table.name, `${cause}; put a header such as "p1,p0" in its place, or above it`);
}
