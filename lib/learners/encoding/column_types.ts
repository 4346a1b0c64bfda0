import { isColumn } from "../../core/column.ts";
import { QuantifyError, quote, unreadable } from "../../core/errors.ts";
import type { Frame } from "../../core/frame.ts";
import type { Rule, Rules } from "../../core/options.ts";
import { isGap, isPaddedCode, numberIn, timeIn } from "./cells.ts";
import { type Census, checkCategories, identifierWarnings } from "./column_checks.ts";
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
  warnings.push(...identifierWarnings(name, cells));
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
