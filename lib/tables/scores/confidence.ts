// A single score beside a predicted class is either one class's probability in every row, or the
// confidence in whichever class is predicted. A probability rises or falls with the prediction; a
// confidence, of two classes, is never below a half.
import { quote, unreadable } from "../../core/errors.ts";
import {
  saysConfidence,
  saysLogarithm,
  saysPrediction,
  saysProbability,
  saysVerdict,
} from "../formats/header_words.ts";
import type { Preview } from "../formats/table.ts";
import { classReader } from "./class_spellings.ts";
import { namesIn } from "./output_alignment.ts";
import { isVerdictColumn } from "./predicted_column.ts";
import { OVERSHOOT, probabilityReader } from "./scale.ts";
import { byClassHint, type ScoreColumns, scoresFlag, type Search } from "./interpretation.ts";

/** The least that a confidence can be. */
export const HALF = 0.5 - OVERSHOOT;

/** With fewer rows of a class, confidences may fall on two sides of a threshold by chance. */
const SURELY_SEPARATED = 5;

const highest = (values: readonly number[]) => values.reduce((a, b) => Math.max(a, b), -Infinity);
const lowest = (values: readonly number[]) => values.reduce((a, b) => Math.min(a, b), Infinity);

/** Shows how to insist that a column is one class's probability. */
export function insistHint(search: Search, { indices, classes, positive }: ScoreColumns): string {
  const flag = `${scoresFlag(search)} ${positive ?? classes[1]}=${
    search.table.columns[indices[0]]
  }`;
  return `${flag} reads it as one class's probability`;
}

/** Whether a single score is never below a half, as a confidence is not. */
export function isNeverLow(table: Preview, found: ScoreColumns): boolean {
  const probabilityOf = probabilityReader(table, found);
  return !table.head.rows.some((row) => probabilityOf(row) < HALF);
}

/** A single score with no column of predicted classes to judge it by. */
export function checkLoneScore(search: Search, found: ScoreColumns): void {
  const { table, training, taken } = search;
  if (training?.scoresHigh || !isNeverLow(table, found)) return;
  const name = table.columns[found.indices[0]];
  const cause = `${quote(name)} is never below 0.5, like a confidence in the predicted class`;
  for (const [at, other] of training ? table.columns.entries() : []) {
    const isVerdict = at !== found.indices[0] && !taken.includes(at) && isVerdictColumn(other);
    const names = isVerdict ? namesIn(search, at, 2) : undefined;
    if (!names?.length) continue;
    const unknown = `${quote(other)} has ${quote(names)} for the classes ${quote(found.classes)}`;
    const cure = `${byClassHint(search, "NAME")}; or ${insistHint(search, found)}`;
    throw unreadable(table.name, `${cause}, but ${unknown}; ${cure}`);
  }
  if (training?.form === "confidence") {
    throw unreadable(table.name, `${cause}, but no column has that; ${insistHint(search, found)}`);
  }
  if (training && !saysConfidence(name) && table.head.rows.length < 4 * SURELY_SEPARATED) return;
  table.warnings.push(
    `${cause}; it must be the probability of one and the same class in every row`,
  );
}

/** The score that a test file's predictions rise with is that class's, whatever its name. */
function tiedByPredictions(search: Search, found: ScoreColumns, rising: number): ScoreColumns {
  const [{ table }, positive] = [search, found.classes[rising]];
  if (found.positive === undefined || found.positive === positive) return { ...found, positive };
  const cause = `${quote(table.columns[found.indices[0]])} should be the probability of ` +
    `${quote(found.positive)}, yet is highest where ${quote(positive)} is predicted`;
  throw unreadable(table.name, `${cause}; ${insistHint(search, { ...found, positive })}`);
}

/** Settles what a single score is, by the predicted classes beside it. */
export function besidePredictions(
  search: Search,
  single: ScoreColumns,
  predicted: number,
): ScoreColumns {
  const { table, training } = search;
  const found = { ...single, predicted };
  const [name, other] = [table.columns[found.indices[0]], table.columns[predicted]];
  // A test file's "label" may as well be its true class.
  const isSure = !training || saysVerdict(other) || !table.hasHeader ||
    training.predicted === other;
  if (training?.scoresHigh && (!isSure || training.predicted === other)) return single;

  const classOf = classReader(found.classes, search.aliases);
  const probabilityOf = probabilityReader(table, found);
  const scores: number[][] = [[], []];
  for (const row of table.head.rows) {
    const value = probabilityOf(row);
    if (value >= -OVERSHOOT && value <= 1 + OVERSHOOT) scores[classOf(row[predicted])]?.push(value);
    // Reading it will say what is wrong with it.
    else if (value < 0) return single;
  }
  const low = scores.flat().filter((value) => value < HALF).length;
  const fewest = Math.min(...scores.map(({ length }) => length));
  const rising = fewest === 0 ? -1 : [0, 1].findIndex((k) => {
    const [above, below] = [lowest(scores[k]), highest(scores[1 - k])];
    return above > below || above === below && low > 0 && !saysConfidence(name);
  });
  // Two columns that were a probability and its prediction in training stay so, unless they cannot.
  const isAsTrained = training?.predicted === other && training.form === undefined;
  if (isAsTrained && (fewest === 0 || rising === found.classes.indexOf(found.positive!))) {
    return found;
  }
  const negatives = scores[1 - found.classes.indexOf(found.positive!)];
  if (negatives?.length === 0) return { ...found, mayBeConfidence: low === 0 };

  const isThreshold = rising >= 0 &&
    (low > 0 || fewest >= SURELY_SEPARATED && !saysConfidence(name));
  if (isThreshold) return training && isSure ? tiedByPredictions(search, found, rising) : found;
  if (low === 0) {
    if (scores.flat().length === 0) return single;
    const isNamed = saysVerdict(other) &&
      (saysProbability(name) || saysPrediction(name) || saysLogarithm(name));
    if (isAsTrained || table.hasHeader && !isNamed && training?.predicted !== other) {
      table.warnings.push(
        `${quote(name)} is never below 0.5, so is read as the confidence in the class that ` +
          `${quote(other)} predicts; ${insistHint(search, found)}`,
      );
    }
    return { ...found, form: "confidence", positive: undefined };
  }
  if (
    scores.some((own) => 2 * own.filter((value) => value <= 0.5).length >= Math.max(1, own.length))
  ) {
    return found;
  }
  const doubt = `${quote(name)} is like a confidence in the class that ${quote(other)} predicts, ` +
    `yet is sometimes below 0.5`;
  if (!training) {
    table.warnings.push(`${doubt}, so only the predictions are used; ${insistHint(search, found)}`);
    return { classes: found.classes, indices: [predicted], form: "classes" };
  }
  const cure = `${scoresFlag(search)} ${other} uses the predictions alone, and ${
    insistHint(search, found)
  }`;
  if (isSure) throw unreadable(table.name, `${doubt}; ${cure}`);
  if (low <= Math.max(1, 0.05 * table.head.rows.length)) {
    table.warnings.push(`${doubt}, so is read as the probability of ${quote(found.positive)}`);
  }
  return single;
}
