import { counted, quote, unreadable } from "../../core/errors.ts";
import { compareLabels, type Label } from "../../core/labels.ts";
import { MAX_CLASSES } from "../../core/limits.ts";
import { rowsByGroup } from "../../core/groups.ts";
import { anyNumberOf, booleanOf, textOf } from "../formats/cells.ts";
import { columnNamed, holdsPairs, listed, type Profile, profiles, sampledRows } from "./columns.ts";
import {
  labelRank,
  matchClass,
  mayNameTruth,
  nameKey,
  saysTruth,
  saysVerdict,
} from "../formats/header_words.ts";
import { type Cell, type Preview, setting } from "../formats/table.ts";
import { rivalLabel } from "./rival_label.ts";

/** Narrower than for numbers, since "none" and "-" make good classes. */
export const NO_LABEL = /^(|NA|#?N\/A|<NA>|NaN|nan|null|NULL|\\N|\?)$/;

/** The classes of a file, and each row's. */
export interface LabelColumn {
  readonly index: number;
  readonly classes: Label[];
  /** A cell's class, or `undefined` if it is missing. */
  labelOf(cell: Cell): Label | undefined;
}

/** A column of any name is the label if it is the only one whose values name other columns. */
function namesOtherColumns(
  table: Preview,
  { index, isNumeric }: Profile,
  all: readonly Profile[],
): boolean {
  const values = new Set(sampledRows(table).map((row) => textOf(row[index])));
  const scores = all.filter((other) => other.index !== index && other.isProbability);
  return values.size > 1 && values.size <= scores.length &&
    [...values].every((value) => scores.some(({ name }) => matchClass(name, value, !isNumeric)));
}

/** Whether another column predicts this one, as "predicted_kind" and "Prediction (kind)" do. */
function isPredicted({ name }: Profile, all: readonly Profile[]): boolean {
  return nameKey(name).length > 2 &&
    all.some((other) => saysVerdict(other.name) && matchClass(other.name, name) !== undefined);
}

/** A "response" or a "reference" may be a language model's text, which seldom comes twice. */
function isProse(table: Preview, { index, isNumeric }: Profile): boolean {
  const texts = sampledRows(table).map((row) => textOf(row[index]));
  return !isNumeric && texts.length > 4 && new Set(texts).size > 0.9 * texts.length;
}

function findLabelIndex(table: Preview, aside: readonly (number | undefined)[]): number {
  const all = profiles(table, aside);
  const possible = all.filter(({ hasFractions, isEmpty, name, index }) =>
    !hasFractions && !holdsPairs(table, index) && (!isEmpty || labelRank(name) < Infinity)
  );
  const rankOf = (column: Profile) => {
    const rank = labelRank(column.name);
    if (rank < 2) return rank;
    if (rank === Infinity && !saysTruth(column.name) || isProse(table, column)) return Infinity;
    return rank === Infinity ? 2.5 : rank;
  };
  const ranks = possible.map(rankOf);
  const best = ranks.reduce((a, b) => Math.min(a, b), Infinity);
  const others = possible.filter(({ name, isBookkeeping }) => !isBookkeeping && !saysVerdict(name));
  const texts = others.filter(({ isNumeric }) => !isNumeric);
  const found = best < Infinity
    ? possible.filter((_, at) => ranks[at] === best)
    : table.hasHeader
    ? others.filter((column) => namesOtherColumns(table, column, all) || isPredicted(column, all))
    : texts.length > 0 && all.length > 2
    ? texts
    : others;
  const rival = found.length === 1 && rivalLabel(table, found[0], all);
  if (rival) found.push(rival);
  if (found.length === 1) return found[0].index;
  const cause = found.length > 1
    ? `any of ${listed(table, found.map(({ index }) => index))} could hold the true class`
    : `none of its columns ${quote(table.columns)} is named as the true class usually is`;
  throw unreadable(table.name, `${cause}; name the column with ${setting("label")}`);
}

/** Labels are numbers or booleans only if all are, so that 2 sorts before 10 and "007" stays. */
export function converter(texts: readonly string[]): (text: string) => Label {
  const isNumber = (text: string) => /^[+-]?(0|[1-9]\d{0,14})([.,]\d+(e[+-]?\d\d?)?)?$/i.test(text);
  if (texts.every(isNumber)) return (text) => anyNumberOf(text) + 0;
  if (texts.every((text) => booleanOf(text) !== undefined)) return (text) => booleanOf(text)!;
  return (text) => text;
}

/**
 * The columns that may hold the true class of some rows, judged by name, the likeliest first. One
 * with gaps comes before one without, which may well hold predictions.
 */
export function partialLabelColumns(table: Preview, taken: readonly (number | undefined)[]) {
  const named = profiles(table, taken).filter(({ name, hasFractions }) =>
    !hasFractions && mayNameTruth(name)
  ).map(({ name, index }) => {
    const hasGaps = table.head.rows.some((row) => NO_LABEL.test(textOf(row[index])));
    const rank = labelRank(name) === Infinity ? 2.5 : labelRank(name);
    return { index, hasGaps, rank: rank + (hasGaps ? 0 : 10) };
  });
  return named.sort((a, b) => a.rank - b.rank);
}

/** "Spam" beside "spam" is likelier a slip than a class. "a" beside "A", or "A+" beside "A-", is not. */
function warnOfLookalikes(table: Preview, classes: readonly Label[]): void {
  const texts = classes.filter((label) => typeof label === "string");
  for (const [key, rows] of rowsByGroup(texts.map(nameKey))) {
    if (rows.length === 1 || !/\p{L}{3}/u.test(key)) continue;
    table.warnings.push(
      `The labels ${quote(rows.map((at) => texts[at]))} count as different classes`,
    );
  }
}

/** Finds the column of true classes in a table that is loaded whole. */
export function findLabelColumn(
  table: Preview,
  given: string | undefined,
  aside: readonly (number | undefined)[],
): LabelColumn {
  const index = given === undefined ? findLabelIndex(table, aside) : columnNamed(table, given);
  const name = quote(table.columns[index]);
  const cells = [...new Set(table.head.rows.map((row) => row[index]))];
  // "NA" is a class after all, North America say, if there is a column of scores for it.
  const isClass = (text: string) =>
    !NO_LABEL.test(text) || table.columns.some((column) => matchClass(column, text));
  // Weka numbers the classes in its predictions, as in "2:spam".
  const isWeka = table.columns[index] === "actual" &&
    cells.every((cell) => /^\d+:./.test(textOf(cell)));
  const nameIn = (cell: Cell) => isWeka ? textOf(cell).replace(/^\d+:/, "") : textOf(cell);
  const texts = cells.map(nameIn).filter(isClass);
  const convert = converter(texts);
  const classes = [...new Set(texts.map(convert))].sort(compareLabels);
  if (classes.length < 2 || classes.length > MAX_CLASSES) {
    const has = counted(classes.length, "class", "classes") +
      (classes.length === 1 ? `, ${quote(classes[0])}` : "");
    const needed = `2 to ${MAX_CLASSES} are needed; ${setting("label")} names another column`;
    throw unreadable(table.name, `the column ${name} has ${has}, but ${needed}`);
  }
  warnOfLookalikes(table, classes);
  const labels = new Map(
    cells.map((cell) => [cell, isClass(nameIn(cell)) ? convert(nameIn(cell)) : undefined]),
  );
  return { index, classes, labelOf: (cell) => labels.get(cell) };
}
