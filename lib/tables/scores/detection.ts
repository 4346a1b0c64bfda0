// Settles which columns hold a classifier's output, and what they mean, from names and values.
import { quote, unreadable } from "../../core/errors.ts";
import { rowSumTolerance } from "../../core/scores.ts";
import { sum } from "../../core/statistics.ts";
import { anyNumberOf } from "../formats/cells.ts";
import {
  isPlainScoreName,
  labelRank,
  saysConfidence,
  saysLogarithm,
  saysProbability,
  saysVerdict,
} from "../formats/header_words.ts";
import { Ranking } from "../formats/nesting/ranking.ts";
import { setting } from "../formats/table.ts";
import { classNamed } from "./class_spellings.ts";
import { holdsPairs, listed, type Profile, profiles, sampledRows } from "../columns/columns.ts";
import { besidePredictions, checkLoneScore, isNeverLow } from "./confidence.ts";
import { givenAliases, givenColumns } from "./scores_option.ts";
import { namesIn } from "./output_alignment.ts";
import { ambiguous, namedScores } from "./header_matching.ts";
import { type ClassColumns, classColumns, isVerdictColumn } from "./predicted_column.ts";
import { refuseLongFormat } from "./long_format.ts";
import { scaleOf } from "./scale.ts";
import {
  byClassHint,
  type ScoreColumns,
  scoresFlag,
  scoresSetting,
  type Search,
} from "./interpretation.ts";

/** In fewer rows than this, a probability may stay above a half by chance. */
const SURELY_HIGH = 8;

function notFound(search: Search, all: readonly Profile[], numeric: readonly Profile[]): Error {
  const { table, classes } = search;
  const fail = (cause: string) => unreadable(table.name, cause);
  for (const { index, name } of all) {
    const isPairs = holdsPairs(table, index);
    const names = isPairs || isVerdictColumn(name) ? namesIn(search, index, 100) : undefined;
    if (!names?.length || !isPairs && (!saysVerdict(name) || names.some((own) => +own % 1))) {
      continue;
    }
    const cause = `${quote(name)} predicts ${quote(names)}, but the classes are ${quote(classes)}`;
    return fail(`${cause}; ${byClassHint(search, "NAME")}`);
  }
  const plain = numeric.find(({ name }) => isPlainScoreName(name));
  if (classes.length > 2 && plain) {
    return fail(
      `${quote(plain.name)} is a single score, which serves two classes, but there are ` +
        `${classes.length}: ${quote(classes)}; correct the labels, or ${byClassHint(search)}`,
    );
  }
  const possible = numeric.filter(({ isProbability }) => isProbability).map(({ index }) => index);
  if (possible.length === classes.length) {
    const cause = `the names ${listed(table, possible)} do not match the classes ${quote(classes)}`;
    return fail(`${cause}; ${byClassHint(search)}`);
  }
  const logits = numeric.length > possible.length ? `, with ${setting("logits")} for logits` : "";
  return fail(
    `none of its columns ${quote(table.columns)} is named for the scores of ${quote(classes)}; ` +
      `name them with ${
        scoresSetting(search)
      }${logits} or, if the columns are features, choose a --learner`,
  );
}

/** Whether a threshold on a number gives the predicted classes. */
function decides({ table }: Search, score: number, predicted: number): boolean {
  const rows = sampledRows(table).filter((row) => !Number.isNaN(anyNumberOf(row[score])))
    .sort((a, b) => anyNumberOf(a[score]) - anyNumberOf(b[score]));
  const changes = rows.filter((row, at) => at > 0 && row[predicted] !== rows[at - 1][predicted]);
  return changes.length <= 1 + rows.length / 20 ||
    rows.every((row) => anyNumberOf(row[score]) >= 0.5);
}

/** With no usual name to go by: the only number that can be a score, or the predicted classes. */
function unnamedScores(
  search: Search,
  all: readonly Profile[],
  candidates: readonly Profile[],
  { named, others }: ClassColumns,
): ScoreColumns {
  const { table, classes, logits, training } = search;
  const numbers = candidates.filter(({ name, isNumeric, hasFractions }) =>
    isNumeric && (labelRank(name) === Infinity || training && hasFractions)
  );
  // A number within a cell of remarks is no rival to a column of the file's own.
  const isOwn = ({ index }: Profile) => index < (table.ownColumns ?? Infinity);
  const numeric = numbers.some((own) => isOwn(own) && own.isProbability && own.hasFractions)
    ? numbers.filter(isOwn)
    : numbers;
  const possible = numeric.filter(({ isProbability }) => isProbability || logits);
  const telling = possible.filter(({ name }) => saysProbability(name) || saysLogarithm(name));
  const only = numeric.length === 1 && (possible.length === 1 || !table.hasHeader);
  const [score] = classes.length > 2 ? [] : only ? numeric : telling.length === 1 ? telling : [];
  const isVerdict = named.length === 1 && saysVerdict(table.columns[named[0]]);
  // Beside a judge's verdict, an unnamed number that does not decide it is about something else.
  const isAside = score && isVerdict && !telling.includes(score) &&
    !decides(search, score.index, named[0]);
  const isPredicted = score && others.includes(score.index) &&
    (!training || training.form === "classes");
  if (score && !isAside && !isPredicted) return { classes: [...classes], indices: [score.index] };

  const hasConfidence = telling.length > 0 || !table.hasHeader || training?.form === "classes";
  const predicted = named.length > 0
    ? named.filter((at) => !training || hasConfidence || saysVerdict(table.columns[at]))
    : numeric.every(({ index }) =>
        others.includes(index) || telling.some((own) => own.index === index)
      )
    ? others.filter(() => !training || hasConfidence)
    : [];
  if (predicted.length > 1) throw ambiguous(search, predicted);
  if (predicted.length === 0) throw notFound(search, all, numeric);
  const unused = possible.filter(({ index }) => index !== predicted[0]).map(({ index }) => index);
  if (unused.length > 0) {
    const reason = classes.length > 2 && unused.length === 1
      ? `one number does not give the probabilities of ${classes.length} classes`
      : `${scoresFlag(search)} names scores`;
    // Numbers for every class are worth more than the predictions, so their loss is no mere note.
    (unused.length === classes.length ? table.warnings : table.notes)
      .push(`Left out ${listed(table, unused)} and used the predicted classes alone: ${reason}`);
  }
  return { classes: [...classes], indices: predicted, form: "classes" };
}

function searchColumns(search: Search, all: readonly Profile[], own: ClassColumns): ScoreColumns {
  const classes = [...search.classes];
  // A method that learnt from predicted classes needs those, whatever else the file has.
  const { pairs, named } = own;
  if (search.training?.form === "classes" && named.length === 1) {
    if (saysVerdict(search.table.columns[named[0]])) {
      return { classes, indices: named, form: "classes" };
    }
  }
  if (pairs.length > 1) throw ambiguous(search, pairs);
  if (pairs.length === 1) return { classes, indices: pairs, form: "pairs" };
  // A class may be called "index" or "paid id"; a column that only counts the rows is never one.
  const candidates = all.filter((
    { isNumeric, isEmpty, isBookkeeping, hasFractions, name, index },
  ) =>
    (isNumeric || isEmpty && name !== "") && (!isBookkeeping || hasFractions && name !== "") &&
    !named.includes(index)
  );
  return namedScores(search, candidates) ?? unnamedScores(search, all, candidates, own);
}

/** Of more than two classes, pairs give probabilities only if they account for all of it. */
function checkPairs({ table, classes }: Search, found: ScoreColumns): ScoreColumns {
  const isWhole = ({ scores }: Ranking) =>
    found.scale
      ? scores.length >= classes.length
      : Math.abs(sum(scores.map(anyNumberOf)) - 1) <= rowSumTolerance(scores.length) ||
        scores.some((score) => anyNumberOf(score) < 0);
  const cells = sampledRows(table).map((row) => row[found.indices[0]]);
  if (classes.length === 2 || cells.every((cell) => !(cell instanceof Ranking) || isWhole(cell))) {
    return found;
  }
  table.notes.push(
    `${quote(table.columns[found.indices[0]])} does not give the probabilities of all ` +
      `${classes.length} classes, so its best label is used as the predicted class`,
  );
  return { ...found, form: "classes", scale: undefined };
}

function withPositive(
  { table, positive: given, ...search }: Search,
  found: ScoreColumns,
): ScoreColumns {
  if (given === undefined) return found;
  const positive = classNamed(found.classes, given);
  const conflict = positive === undefined
    ? `the classes are ${quote(found.classes)}`
    : found.classes.length > 2
    ? `it is for two classes, and there are ${found.classes.length}`
    : found.positive !== undefined && found.positive !== positive
    ? `the column ${listed(table, found.indices)} is for ${quote(found.positive)}; ` +
      `${scoresFlag({ table, ...search })} ${positive}=COLUMN overrules that`
    : undefined;
  if (!conflict) return { ...found, positive };
  throw unreadable(table.name, `${setting("positive")} is ${quote(given)}, but ${conflict}`);
}

/** Whether the reading is one number in each row, for one class. */
export function isSingle({ indices, form }: ScoreColumns): boolean {
  return indices.length === 1 && form === undefined;
}

/**
 * Finds a file's scores, unless they are `known` by their names. Classes that only a column tells
 * of come last. A single score may be left without its class.
 */
export function findScores(given: Search, known?: ScoreColumns): ScoreColumns {
  const aliases = givenAliases(given);
  const search = aliases ? { ...given, aliases, scores: undefined } : given;
  const { table, scores, training } = search;
  const all = profiles(table, search.taken);
  const own = classColumns(search, all);
  if (!scores) refuseLongFormat(search, all, [...own.named, ...own.others]);
  let found = known ?? (scores ? givenColumns(search, scores) : searchColumns(search, all, own));
  // Ranked scores are never read by position, even if their labels are no classes.
  if (!scores && table.ranked?.scores.includes(found.indices[0])) {
    found = { classes: [...search.classes], indices: [table.ranked.index], form: "pairs" };
  }
  const isTied = found.positive !== undefined;
  found = { ...withPositive(search, found), aliases: search.aliases };
  if (found.form === "classes") return found;
  found = { ...found, scale: scaleOf(search, found) };
  if (found.form === "pairs") return checkPairs(search, found);
  if (!isSingle(found)) return found;
  if (isTied) {
    // "prob_1" may also be the probability of the first of a list of predictions.
    if (!training && !scores) checkLoneScore(search, found);
    return found;
  }

  found = { ...found, positive: found.positive ?? training?.positive };
  const isText = (at: number) => !all.find(({ index }) => index === at)!.isNumeric;
  // Any column of 0 and 1 looks like predictions, so it takes a score that looks like a confidence.
  const explains = (at: number) =>
    saysConfidence(table.columns[found.indices[0]]) ||
    table.head.rows.length >= SURELY_HIGH && isNeverLow(table, found) &&
      namesIn(search, at, 1) === undefined;
  const beside = own.named.length > 0
    ? own.named
    : own.others.filter((at) => isText(at) || own.others.length === 1 && explains(at));
  const predicted = found.predicted ??
    beside.find((at) => table.columns[at] === training?.predicted) ??
    beside.find((at) => at !== found.indices[0]);
  if (predicted === undefined) {
    checkLoneScore(search, found);
    return found;
  }
  if (
    known && training!.form === "confidence" && training!.predicted === table.columns[predicted]
  ) {
    return { ...found, predicted, form: "confidence" };
  }
  return { ...besidePredictions(search, found, predicted), aliases: search.aliases };
}
