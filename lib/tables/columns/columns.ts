// What every search for a column needs: looking one up by name, and what its values are like.
import { counted, quote, unreadable } from "../../core/errors.ts";
import { type Label, labelRules } from "../../core/labels.ts";
import type { InputKind } from "../../core/training.ts";
import { anyNumberOf, isMissing } from "../formats/cells.ts";
import { isBookkeepingName, nameKey, saysPercent } from "../formats/header_words.ts";
import { Ranking } from "../formats/nesting/ranking.ts";
import { type Cell, HEAD_ROWS, type Preview } from "../formats/table.ts";

/** The columns that a labelled file was read from, by which a test file's are found. */
export interface Columns {
  /** Whether they hold a classifier's scores or features. */
  input: InputKind;
  /** Their names: one per feature, one per class, or one for all classes. */
  names: string[];
  /** The classes, in the order of the scores. */
  classes: Label[];
  /** The class of a single score. */
  positive?: Label;
  /**
   * What a single column holds, unless it is the probability of `positive`: predicted classes,
   * (label, score) pairs, or the confidence in the class that the column `predicted` has.
   */
  form?: "classes" | "pairs" | "confidence";
  /** The column of predicted classes beside a single score. */
  predicted?: string;
  /** The scale of scores that are no probabilities. */
  scale?: "logits" | "logProbabilities";
  /** The classifier's own names for the classes, such as `["LABEL_1", "spam"]`. */
  aliases?: [name: string, label: Label][];
  /** Whether a single probability is above 0.5 for both classes, and so looks like a confidence. */
  scoresHigh?: boolean;
  /** The column that says how many times each row counts. */
  weights?: string;
  /** Whether the day comes before the month in features such as `01/02/2026`. */
  dayFirst?: boolean;
}

/** Whether a value, which may come from a saved model, describes columns. */
export function isColumns(value: unknown): value is Columns {
  const { input, names, classes, positive, form, scale, aliases = [], predicted = "" } = Object(
    value,
  ) as Columns;
  if (!Array.isArray(names) || !names.every((name) => typeof name === "string")) return false;
  if (!labelRules.classes.accepts(classes) || names.length === 0) return false;
  const isAlias = (alias: unknown) =>
    Array.isArray(alias) && typeof alias[0] === "string" && classes.includes(alias[1]);
  if (!Array.isArray(aliases) || !aliases.every(isAlias) || typeof predicted !== "string") {
    return false;
  }
  if (![undefined, "logits", "logProbabilities"].includes(scale)) return false;
  const isSingle = names.length === 1 &&
    (form === "classes" || form === "pairs" ||
      classes.length === 2 && (form === "confidence" || classes.includes(positive!)));
  return input === "features" ||
    input === "scores" && (isSingle || !form && names.length === classes.length);
}

/** The index of the one column of this name, if there is one; letter case counts only in a tie. */
export function lookUp(table: Preview, name: string): number | undefined {
  for (
    const key of [(text: string) => text.normalize(), (text: string) => text.toLowerCase(), nameKey]
  ) {
    const wanted = key(name);
    const found = [...table.columns.keys()].filter((at) => key(table.columns[at]) === wanted);
    if (found.length === 1 && (wanted !== "" || name === "")) return found[0];
    if (found.length > 1 && wanted !== "") {
      throw unreadable(table.name, `${counted(found.length, "column")} are named ${quote(name)}`);
    }
  }
}

/** As {@linkcode lookUp} for many names, in linear time where they are spelled as in the file. */
export function lookUpAll(table: Preview, names: readonly string[]): (number | undefined)[] {
  const exact = new Map<string, number | undefined>();
  table.columns.forEach((name, at) => exact.set(name, exact.has(name) ? undefined : at));
  return names.map((name) => exact.get(name) ?? lookUp(table, name));
}

/** The index of a column that the user has named. */
export function columnNamed(table: Preview, name: string): number {
  const found = lookUp(table, name);
  if (found !== undefined) return found;
  throw unreadable(table.name, `it has no column ${quote(name)}, only ${quote(table.columns)}`);
}

/** Some columns' names, for a message. */
export function listed(table: Preview, columns: readonly number[]): string {
  return quote(columns.map((at) => table.columns[at]));
}

/** Rows from all over the head, so that a sorted file shows all its kinds. */
export function sampledRows({ head: { rows } }: Preview): Cell[][] {
  const step = Math.ceil(rows.length / HEAD_ROWS);
  return step === 1 ? rows : rows.filter((_, at) => at % step === 0);
}

/** Whether a column holds (label, score) pairs. */
export function holdsPairs(table: Preview, index: number): boolean {
  return sampledRows(table).some((row) => row[index] instanceof Ranking);
}

/** What a column's values are like. Each property holds for most of them: a typo is no vote. */
export interface Profile {
  readonly index: number;
  readonly name: string;
  readonly isNumeric: boolean;
  /** Whether it has no values at all. */
  readonly isEmpty: boolean;
  /** Whether some value is not a whole number. */
  readonly hasFractions: boolean;
  readonly isProbability: boolean;
  /** Whether it is an index or an id, by its name or because it counts the rows. */
  readonly isBookkeeping: boolean;
}

/** Fewer rows than this may count up by chance. */
const SURELY_COUNTING = 8;

function countsRows({ head: { rows } }: Preview, index: number): boolean {
  const first = anyNumberOf(rows[0][index]);
  return rows.length >= SURELY_COUNTING && (first === 0 || first === 1) &&
    rows.every((row, at) => anyNumberOf(row[index]) === first + at);
}

/** Describes every column but those that are `taken`. */
export function profiles(table: Preview, taken: readonly (number | undefined)[]): Profile[] {
  const rows = sampledRows(table);
  return table.columns.flatMap((name, index) => {
    if (taken.includes(index)) return [];
    const cells = rows.map((row) => row[index]);
    const numbers = cells.map(anyNumberOf).filter((value) => !Number.isNaN(value));
    const present = numbers.length === cells.length
      ? cells.length
      : cells.filter((cell) => !isMissing(cell)).length;
    const top = saysPercent(name) ? 100 : 1.001;
    const inRange = numbers.filter((value) => value >= -0.001 && value <= top).length;
    return {
      index,
      name,
      isNumeric: numbers.length > 0 && 2 * numbers.length >= present,
      isEmpty: present === 0,
      hasFractions: numbers.some((value) => value % 1 !== 0),
      isProbability: inRange > 0 && inRange >= 0.9 * present,
      isBookkeeping: isBookkeepingName(name) || countsRows(table, index),
    };
  });
}
