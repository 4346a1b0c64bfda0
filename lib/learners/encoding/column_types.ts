import { isColumn } from "../../core/column.ts";
import { QuantifyError, quote, unreadable } from "../../core/errors.ts";
import type { Frame } from "../../core/frame.ts";
import type { Rule, Rules } from "../../core/options.ts";
import { isGap, isPaddedCode, numberIn, textIn, timeIn } from "./cells.ts";
import type { ColumnType } from "./table.ts";

/** The options that say how a data frame's columns are read. Any other column is read by its cells. */
export interface ColumnOptions {
  /** The columns of free text, whose words become TF-IDF features. */
  text?: readonly string[];
  /** The columns that are categories whatever they hold, such as numeric codes. */
  categories?: readonly string[];
  /** The columns that are no features, such as identifiers. */
  ignore?: readonly string[];
}

/** The rule of an option that lists columns. */
export const namesRule: Rule<readonly string[] | undefined> = {
  default: undefined,
  expected: "a list of strings",
  accepts: (value) => Array.isArray(value) && value.every((name) => typeof name === "string"),
};

/** The rules of {@linkcode ColumnOptions}. */
export const columnRules: Rules<ColumnOptions> = {
  text: namesRule,
  categories: namesRule,
  ignore: namesRule,
};

/** Fewer distinct values than this say nothing of what a column is for. */
const MANY_VALUES = 20;

/** The share of a column's cells past which the rest are taken for exceptions. */
const NEARLY_ALL = 0.9;

interface Census {
  numbers: number;
  dates: number;
  others: number;
  firstOther: number;
  hasCodes: boolean;
  listLength?: number;
}

function censusOf(cells: ArrayLike<unknown>): Census {
  const census: Census = { numbers: 0, dates: 0, others: 0, firstOther: -1, hasCodes: false };
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row];
    if (isGap(cell)) continue;
    if (isColumn(cell)) return { ...census, listLength: cell.length };
    if (!Number.isNaN(numberIn(cell))) census.numbers++;
    else if (!Number.isNaN(timeIn(cell))) census.dates++;
    else if (census.others++ === 0) census.firstOther = row;
    census.hasCodes ||= isPaddedCode(cell);
  }
  return census;
}

/** Whether the numbers are consecutive integers in some order, as row numbers are. */
function isNumbering(cells: ArrayLike<unknown>): boolean {
  let least = Infinity;
  for (let row = 0; row < cells.length; row++) least = Math.min(least, numberIn(cells[row]));
  const seen = new Uint8Array(cells.length);
  for (let row = 0; row < cells.length; row++) {
    if (seen[numberIn(cells[row]) - least]++ !== 0) return false;
  }
  return Number.isInteger(least);
}

/** Refuses a column that is unlikely to be categories, or warns of it. */
function checkCategories(frame: Frame, name: string, cells: ArrayLike<unknown>, census: Census) {
  const { numbers, dates, others, firstOther, hasCodes } = census;
  const filled = numbers + dates + others;
  const values = Array.from(cells, textIn);
  const odd = values.indexOf(undefined);
  if (odd >= 0) {
    const reason = `row ${odd} has ${quote(cells[odd])}, which is no feature; list it in ignore`;
    throw unreadable(frame.nameOf(name), reason);
  }
  const distinct = new Set(values.filter((value) => !isGap(value))).size;
  if (others > 0 && distinct >= MANY_VALUES && !hasCodes && others <= (1 - NEARLY_ALL) * filled) {
    throw unreadable(
      frame.nameOf(name),
      `row ${firstOther} has ${quote(cells[firstOther])} among ${
        numbers > dates ? "numbers" : "dates"
      }; mend that cell, or list the column in categories or ignore`,
    );
  }
  const finding = `has ${distinct} different values in ${filled} rows`;
  const advice = "List it in text if it is free text, or else in ignore";
  if (distinct >= MANY_VALUES && distinct > NEARLY_ALL * filled) {
    throw unreadable(frame.nameOf(name), `it ${finding}, too many for categories. ${advice}`);
  }
  const isSparse = distinct === filled
    ? filled > 2
    : distinct >= MANY_VALUES && distinct > filled / 2;
  return isSparse ? [`The column ${quote(name)} ${finding}, read as categories. ${advice}.`] : [];
}

/** A column's type, by its cells. An empty column has none. */
function inferType(frame: Frame, name: string, warnings: string[]): ColumnType | undefined {
  const cells = frame.column(name);
  const census = censusOf(cells);
  const { numbers, dates, others, hasCodes, listLength } = census;
  if (listLength !== undefined) {
    const first = Array.from(cells).find(isColumn) as Iterable<unknown>;
    const isVector = [...first].every((entry) => isGap(entry) || !Number.isNaN(numberIn(entry)));
    if (listLength > 0 && isVector) return { name, kind: "number", listLength };
    throw unreadable(frame.nameOf(name), "its lists are not of numbers; list it in text or ignore");
  }
  if (numbers + dates + others === 0) return undefined;
  if (numbers + others === 0) return { name, kind: "date" };
  if (dates + others > 0 || hasCodes) {
    warnings.push(...checkCategories(frame, name, cells, census));
    return { name, kind: "category" };
  }
  if (numbers >= MANY_VALUES && isNumbering(cells)) {
    warnings.push(
      `The column ${quote(name)} numbers the rows, so the classifier may learn their order. ` +
        "List it in ignore, unless it is a feature.",
    );
  }
  return { name, kind: "number" };
}

/** The names of the feature columns: all but the ignored ones, the labels' and the groups'. */
export function featureColumns(
  frame: Frame,
  { text = [], categories = [], ignore = [] }: ColumnOptions,
  labels: unknown,
  groups: unknown,
): string[] {
  const named = (given: unknown) => typeof given === "string" ? [given] : [];
  const left = [...named(labels), ...named(groups), ...ignore];
  const roles = { labels: named(labels), groups: named(groups), text, categories, ignore };
  const roleOf = new Map<string, string>();
  for (const [role, names] of Object.entries(roles)) {
    for (const name of names) {
      if (!frame.names.includes(name)) frame.check(name);
      const other = roleOf.get(name) ?? role;
      // To ignore the labels or the groups says nothing new.
      if (other === role || role === "ignore" && (name === labels || name === groups)) {
        roleOf.set(name, role);
        continue;
      }
      throw new QuantifyError(`Cannot use the column ${quote(name)} for both ${other} and ${role}`);
    }
  }
  return frame.names.filter((name) => !left.includes(name));
}

/** The type of each of the named columns that holds anything. */
export function columnTypes(
  frame: Frame,
  names: readonly string[],
  { text, categories }: ColumnOptions,
): { types: ColumnType[]; warnings: string[] } {
  const warnings: string[] = [];
  const types = names.flatMap((name): ColumnType | ColumnType[] => {
    if (text?.includes(name)) return { name, kind: "text" };
    if (categories?.includes(name)) return { name, kind: "category" };
    return inferType(frame, name, warnings) ?? [];
  });
  if (types.length === 0) throw unreadable(frame.argument, "it has no column of features");
  return { types, warnings };
}
