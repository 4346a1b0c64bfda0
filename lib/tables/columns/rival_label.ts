// Hugging Face and PyCaret call their prediction "label", which outranks the truth's name.
import { anyNumberOf, textOf } from "../formats/cells.ts";
import { isPlainScoreName, labelRank, mayNameTruth, saysVerdict } from "../formats/header_words.ts";
import type { Preview } from "../formats/table.ts";
import { type Profile, sampledRows } from "./columns.ts";

/** With fewer rows, the signs could be chance. */
const FEWEST_ROWS = 20;

/**
 * Another column with the same two classes as `chosen`, if a score shows that `chosen` may be the
 * prediction: it follows the score exactly, or the score is a confidence and no column is named as
 * the class that it is of.
 */
export function rivalLabel(
  table: Preview,
  chosen: Profile,
  all: readonly Profile[],
): Profile | undefined {
  const rows = sampledRows(table);
  const score = all.find(({ name, isProbability, hasFractions }) =>
    isProbability && hasFractions && isPlainScoreName(name)
  );
  if (!score || rows.length < FEWEST_ROWS || labelRank(chosen.name) !== 1) return undefined;
  const classesIn = ({ index }: Profile) =>
    [...new Set(rows.map((row) => textOf(row[index]).toLowerCase()))].sort();
  const own = classesIn(chosen);
  if (own.length !== 2) return undefined;
  const twins = all.filter((other) => other !== chosen && classesIn(other).join() === own.join());
  if (rows.every((row) => anyNumberOf(row[score.index]) >= 0.5)) {
    return chosen.isNumeric || twins.some(({ name }) => saysVerdict(name)) ? undefined : twins[0];
  }
  const follows = ({ index }: Profile) =>
    new Set(rows.map((row) => `${anyNumberOf(row[score.index]) > 0.5} ${textOf(row[index])}`))
      .size === 2;
  return follows(chosen)
    ? twins.find((other) => mayNameTruth(other.name) && !follows(other))
    : undefined;
}
