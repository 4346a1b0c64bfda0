// Which columns of a labelled file are features, where they need not all be numbers.
import { quote, unreadable } from "../../core/errors.ts";
import { isMissing, textOf } from "../formats/cells.ts";
import { isoDateOf, provenDayFirst } from "../formats/dates.ts";
import { nameKey } from "../formats/header_words.ts";
import type { FileOptions } from "../formats/open.ts";
import type { Cell, Preview } from "../formats/table.ts";
import { columnNamed, listed, type Profile, profiles, sampledRows } from "../columns/columns.ts";
import { type FeatureOptions, findFeatureColumns, holdsBooleans } from "./number_columns.ts";
import type { FeatureKind } from "./frame_reader.ts";
import type { LabelColumn } from "../columns/label_column.ts";

/** What is known of the columns that are no numbers. */
export interface FrameOptions {
  /** The columns of free text. */
  text?: readonly string[];
  /** The columns that are categories whatever they hold. */
  categories?: readonly string[];
  /** What each of `features` holds, where another file has settled that. */
  kinds?: readonly FeatureKind[];
  /** The names of the test file's columns, if it can be looked at beforehand. */
  testColumns?: readonly string[];
}

/** Why a column that nobody named is no feature. */
const REASONS = {
  bookkeeping: "indices, ids and time stamps are no features, unless --features names them",
  empty: "there is no value in it",
  distinct: "too many values differ for categories; --text names free text",
  calendar: "not every cell is plainly a date, as 2026-01-30 is",
  label: "it is the label by another name",
  absent: "the test file lacks it",
};

/** With fewer rows, a column may match the labels by chance. */
const FEWEST_FOR_LEAK = 20;

/** As many words to a cell make it a sentence, and not a name. */
const SENTENCE = 4;

function kindOf(table: Preview, { index, isNumeric, isEmpty }: Profile): FeatureKind {
  if (isNumeric || isEmpty || holdsBooleans(table, index)) return "number";
  const cells = sampledRows(table).map((row) => row[index]).filter((cell) => !isMissing(cell));
  const dates = cells.filter((cell) => isoDateOf(cell, true) ?? isoDateOf(cell, false));
  return 2 * dates.length > cells.length ? "date" : "category";
}

function objection(
  table: Preview,
  { index, name, isBookkeeping, isEmpty }: Profile,
  kind: FeatureKind,
  label: LabelColumn,
  testColumns?: readonly string[],
): keyof typeof REASONS | undefined {
  if (isBookkeeping) return "bookkeeping";
  if (isEmpty) return "empty";
  if (kind === "number") return undefined;
  if (testColumns?.every((other) => nameKey(other) !== nameKey(name))) return "absent";
  const rows = table.head.rows.filter((row) => !isMissing(row[index]));
  const values = new Set(rows.map((row) => textOf(row[index])));
  if (kind === "date") {
    const dayFirst = provenDayFirst(values);
    return [...values].every((value) => isoDateOf(value, dayFirst)) ? undefined : "calendar";
  }
  if (values.size > Math.max(2, rows.length / 2)) return "distinct";
  if (values.size !== label.classes.length || rows.length < FEWEST_FOR_LEAK) return undefined;
  const pairs = rows.map((row) => `${label.labelOf(row[label.index])}\0${textOf(row[index])}`);
  return new Set(pairs).size === values.size ? "label" : undefined;
}

function holdsSentences(table: Preview, index: number): boolean {
  const rows = sampledRows(table);
  const long = rows.filter((row) => textOf(row[index]).split(/\s+/, SENTENCE).length === SENTENCE);
  return 2 * long.length > rows.length;
}

/**
 * Finds the features of a table that is loaded whole, and notes the columns that are left out. There
 * are no `kinds` if every cell that will be read is a number.
 */
export function findFrameColumns(
  table: Preview,
  options: FrameOptions & FeatureOptions & FileOptions,
  label: LabelColumn,
  aside: readonly (number | undefined)[],
): { indices: number[]; kinds?: readonly FeatureKind[] } {
  const { features, ignore = [], text = [], categories = [], testColumns } = options;
  const given = features && findFeatureColumns(table, options, label.index, aside);
  if (given && options.kinds) return { indices: given, kinds: options.kinds };
  const ignored = ignore.map((name) => columnNamed(table, name));
  const declared = new Map<number, FeatureKind>();
  for (const [kind, names] of [["text", text], ["category", categories]] as const) {
    for (const index of names.map((name) => columnNamed(table, name))) {
      if ([label.index, ...ignored].includes(index) || (declared.get(index) ?? kind) !== kind) {
        const cause = `${quote(table.columns[index])} is named for two uses`;
        throw unreadable(table.name, `${cause}; see --label, --ignore, --text and --categories`);
      }
      declared.set(index, kind);
    }
  }
  const all = profiles(table, []);
  const chosen = new Map<number, FeatureKind>(given?.map((at) => [at, kindOf(table, all[at])]));
  const left = new Map<keyof typeof REASONS, number[]>();
  const taken = new Set([label.index, ...aside, ...ignored, ...declared.keys()]);
  for (const profile of given ? [] : all.filter(({ index }) => !taken.has(index))) {
    const kind = kindOf(table, profile);
    const reason = objection(table, profile, kind, label, testColumns);
    if (reason) left.set(reason, [...left.get(reason) ?? [], profile.index]);
    else chosen.set(profile.index, kind);
  }
  for (const [index, kind] of declared) chosen.set(index, kind);

  const omissions = [...left].map(([reason, indices]) => {
    const omission = `Left out ${listed(table, indices)}: ${REASONS[reason]}`;
    // The text may be all that tells the classes apart, so --quiet must not hide its loss.
    const isLoss = reason === "distinct" && indices.some((at) => holdsSentences(table, at));
    (isLoss ? table.warnings : table.notes).push(omission);
    return omission;
  });
  if (chosen.size === 0) {
    throw unreadable(table.name, ["it has no features", ...omissions].join(". "));
  }
  const [indices, kinds] = [[...chosen.keys()], [...chosen.values()]];
  // The first test is only the quicker one.
  const isGap = (cell: Cell) => !(+cell! > 0) && isMissing(cell);
  const isNumeric = kinds.every((kind) => kind === "number") &&
    (options.skipMissing || !table.head.rows.some((row) => indices.some((at) => isGap(row[at]))));
  return isNumeric ? { indices } : { indices, kinds };
}
