// What every search for a column needs: looking one up by name, and what its values are like.
import { counted, quote, unreadable } from "../../core/errors.ts";
import { type Label, labelRules } from "../../core/labels.ts";
import type { InputKind } from "../../core/training.ts";
import { anyNumberOf, isMissing } from "../formats/cells.ts";
import { isBookkeepingName, nameKey, saysPercent } from "../formats/names.ts";
import { type Cell, HEAD_ROWS, type Preview } from "../formats/table.ts";

/** The columns that a labelled file was read from, by which a test file's are found. */
export interface Columns {
  /** Whether they hold a classifier's scores or features. */
  input: InputKind;
  /** Their names: one per feature, one per class, or one for the class `positive`. */
  names: string[];
  /** The classes, in the order of the scores. */
  classes: Label[];
  /** The class of a single score. */
  positive?: Label;
}

/** Whether a value, which may come from a saved model, describes columns. */
export function isColumns(value: unknown): value is Columns {
  const { input, names, classes, positive } = Object(value) as Columns;
  if (!Array.isArray(names) || !names.every((name) => typeof name === "string")) return false;
  if (!labelRules.classes.accepts(classes) || names.length === 0) return false;
  const isSingle = names.length === 1 && classes.length === 2 && classes.includes(positive!);
  return input === "features" ||
    input === "scores" && (isSingle || names.length === classes.length);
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
