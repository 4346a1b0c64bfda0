// A test file's scores: under the labelled file's names, or else under usual ones.
import { quote, unreadable } from "../../core/errors.ts";
import { isMissing, isNumeric } from "../formats/cells.ts";
import {
  isPlainScoreName,
  matchClass,
  saysProbability,
  saysVerdict,
  subjectWords,
} from "../formats/header_words.ts";
import { setting } from "../formats/table.ts";
import { classNamed, classReader, truthOf } from "./class_spellings.ts";
import { holdsPairs, listed, lookUpAll, profiles, sampledRows } from "../columns/columns.ts";
import { findScores, isSingle } from "./detection.ts";
import { columnsCalled } from "./scores_option.ts";
import { classTest } from "./predicted_column.ts";
import { isLonePlace } from "./header_matching.ts";
import { namesIn } from "./output_alignment.ts";
import { byClassHint, type ScoreColumns, type TestSearch } from "./interpretation.ts";
import { checkPredictedLabel, refuseHeaderAsRow, warnOfNewSubject } from "./name_conflicts.ts";

/** Without a header the same name is only the same position, which a label column shifts. */
function inSameOrder({ table, training: { names }, taken }: TestSearch): number[] | undefined {
  if (names.length === 1 || !names.every((name) => /^column \d+$/.test(name))) return undefined;
  const soft = profiles(table, taken).filter(({ hasFractions }) => hasFractions);
  const sorted = names.toSorted((a, b) => parseInt(a.slice(7)) - parseInt(b.slice(7)));
  return soft.length === names.length
    ? names.map((name) => soft[sorted.indexOf(name)].index)
    : undefined;
}

/** The labelled file's columns, if this file has them and they hold the same kind of value. */
function sameColumns(search: TestSearch): ScoreColumns | undefined {
  const { table, training: { names, classes, form } } = search;
  const indices = table.hasHeader ? lookUpAll(table, names) : inSameOrder(search);
  if (!indices?.every((at) => at !== undefined)) return undefined;
  const [first] = indices;
  if (indices.length > 1) return { classes, indices };
  const cells = sampledRows(table).map((row) => row[first]).filter((cell) => !isMissing(cell));
  const [isPairs, holdsClasses] = [holdsPairs(table, first), classTest(search)(first)];
  if (form === "classes") return holdsClasses ? { classes, indices, form } : undefined;
  if (isPairs || form === "pairs") return isPairs ? { classes, indices, form: "pairs" } : undefined;
  const isNested = columnsCalled(table, table.columns[first])[0] !== first;
  return isNested || holdsClasses && !cells.some(isNumeric) ? undefined : { classes, indices };
}

/** Predictions of 0 and 1 for classes with other names would pass for probabilities. */
function refuseNumberedPredictions(search: TestSearch, { indices: [index] }: ScoreColumns): void {
  const { table, classes } = search;
  const name = table.columns[index];
  if (!saysVerdict(name) || saysProbability(name)) return;
  if (namesIn(search, index, 2)?.map(Number).join() !== "0,1") return;
  const cause = `${quote(name)} predicts 0 and 1, but the classes are ${quote(classes)}`;
  throw unreadable(table.name, `${cause}; ${byClassHint(search, "NAME")}`);
}

/** As "p_not_toxic" does, and "p_not_calibrated" does not. */
function negates(name: string): boolean {
  return subjectWords(name).slice(0, -1).some((word) => word === "not" || word === "non");
}

/** A score under a new name may be the other class's, as "p_not_spam" and "prob_negative" are. */
function withOwnClass(search: TestSearch, found: ScoreColumns): ScoreColumns {
  const { table, classes, training } = search;
  const name = table.columns[found.indices[0]];
  if (found.predicted !== undefined || isLonePlace(table, name)) return found;
  const named = classes.filter((label) => matchClass(name, `${label}`, typeof label === "string"));
  const words = ["no", "neg", "negative", "false", ...saysProbability(name) ? ["0"] : []];
  const saysNo = words.some((word) => matchClass(name, word)) ||
    negates(name) && !training.names.some(negates);
  if (named.length === 0 && !saysNo) warnOfNewSubject(search, found);
  if (named.length > 1 || named.length === 0 && !saysNo) return found;
  const isNegated = ["not", "non", "no"].some((no) => matchClass(name, `${no} ${named[0]}`, true));
  const positive = named.length === 1
    ? classes.find((label) => (label === named[0]) !== isNegated)
    : classes.find((label) => truthOf(String(label)) === false);
  if (positive !== undefined && positive === found.positive) return found;
  const cure = `name the class with ${setting("positive")}`;
  if (positive === undefined) {
    throw unreadable(
      table.name,
      `${quote(name)} could be the probability of either class; ${cure}`,
    );
  }
  table.warnings.push(
    `By its name, ${quote(name)} is read as the probability of ${quote(positive)}; or ${cure}`,
  );
  return { ...found, positive };
}

/** Finds the scores of a test file. They may be predicted classes where training had more. */
export function testScores(given: TestSearch): ScoreColumns {
  const { table, training, classes } = given;
  const [first, ...others] = table.columns;
  if (table.hasHeader && others.length === 0 && classReader(classes)(first) >= 0) {
    if (table.head.rows.every(([cell]) => !isNumeric(cell))) {
      const cause = `its header ${quote(first)} is a class, and may be a row`;
      throw unreadable(table.name, `${cause}; put the header "prediction" above the rows`);
    }
  }
  refuseHeaderAsRow(given);
  const same = given.scores ? undefined : sameColumns(given);
  const meant = given.positive === undefined ? undefined : classNamed(classes, given.positive);
  if (same && isSingle(same) && (meant ?? training.positive) !== (training.positive ?? meant)) {
    const cause = `${setting("positive")} is ${quote(meant)}, but training read ` +
      `${quote(training.names[0])} as the probability of ${quote(training.positive)}`;
    const cure = `--test-scores ${meant}=${training.names[0]} overrules that`;
    throw unreadable(table.name, `${cause}; ${cure}`);
  }
  const search = { ...given, aliases: training.aliases };
  let found = findScores(search, same);
  if (found.classes.length > classes.length) {
    const extra = quote(found.classes.slice(classes.length));
    throw unreadable(table.name, `it has scores for ${extra}, which the training data has not`);
  }
  if (training.form === "classes" && found.form !== "classes") {
    const predicted = found.form === "pairs" ? found.indices[0] : found.predicted;
    if (predicted === undefined) {
      const cause = `${listed(table, found.indices)} holds probabilities, but the training rows ` +
        `hold predicted classes (${quote(training.names[0])})`;
      throw unreadable(table.name, `${cause}; give both in one form`);
    }
    found = {
      classes: found.classes,
      indices: [predicted],
      form: "classes",
      aliases: found.aliases,
    };
  }
  if (!given.scores) checkPredictedLabel(given, found);
  if (!isSingle(found)) return found;
  if (!same && meant === undefined && (!given.scores || Array.isArray(given.scores))) {
    if (!given.scores) refuseNumberedPredictions(search, found);
    found = withOwnClass(search, found);
  }
  if (found.positive !== undefined) return found;
  const cause = `${listed(table, found.indices)} could be the probability of either class`;
  const cure = `name the class with ${setting("positive")}`;
  // With a column for each class, its owner might as well have kept the first as the last.
  const isYesOrNo = classes.map((label) => truthOf(String(label))).join() === "false,true";
  if (
    training.names.length > 1 && !(isYesOrNo && isPlainScoreName(table.columns[found.indices[0]]))
  ) {
    throw unreadable(table.name, `${cause}; ${cure}`);
  }
  table.warnings.push(`${cause}, and is read as that of the last, ${quote(classes[1])}; ${cure}`);
  return { ...found, positive: classes[1] };
}
