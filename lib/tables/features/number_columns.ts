import { counted, quote, unreadable } from "../../core/errors.ts";
import { booleanOf } from "../formats/cells.ts";
import { columnNamed, listed, lookUpAll, profiles, sampledRows } from "../columns/columns.ts";
import type { FeatureKind } from "./frame_reader.ts";
import { type Preview, setting } from "../formats/table.ts";

/** Which columns are features, where not all the numeric ones are. */
export interface FeatureOptions {
  /** The feature columns. Default: every numeric column but the label, indices and ids. */
  features?: readonly string[];
  /** Columns that are no features. */
  ignore?: readonly string[];
}

/** Says which columns are read as features, and which of them are no numbers. */
export function describeFeatures(
  table: Preview,
  indices: readonly number[],
  kinds: readonly FeatureKind[] = [],
): string {
  const others = Object.entries({ category: "categories", date: "dates", text: "text" })
    .map(([kind, name]) => [name, indices.filter((_, j) => kinds[j] === kind)] as const)
    .filter(([, own]) => own.length > 0).map(([name, own]) => `${name}: ${listed(table, own)}`);
  const all = `${listed(table, indices)} as ${counted(indices.length, "feature")}`;
  return others.length > 0 ? `${all} (${others.join("; ")})` : all;
}

/** Whether most of a column's cells are true or false. */
export function holdsBooleans(table: Preview, index: number): boolean {
  const rows = sampledRows(table);
  return 2 * rows.filter((row) => booleanOf(row[index]) !== undefined).length > rows.length;
}

/** Finds the features of a labelled file, and notes the columns that are left out. */
export function findFeatureColumns(
  table: Preview,
  { features, ignore = [] }: FeatureOptions,
  label: number,
  aside: readonly (number | undefined)[],
): number[] {
  const taken = [label, ...aside, ...ignore.map((name) => columnNamed(table, name))];
  if (features) {
    const given = features.map((name) => columnNamed(table, name));
    if (!given.includes(label)) {
      return given.filter((at) => aside.includes(at) || !taken.includes(at));
    }
    throw unreadable(table.name, `${listed(table, [label])} is the label, so cannot be a feature`);
  }
  const [found, others]: number[][] = [[], []];
  for (const { index, isNumeric, isBookkeeping } of profiles(table, taken)) {
    (!isBookkeeping && (isNumeric || holdsBooleans(table, index)) ? found : others).push(index);
  }
  if (others.length > 0) {
    table.notes.push(
      `Left out ${listed(table, others)}: text, dates, indices and ids are no features`,
    );
  }
  if (found.length > 0) return found;
  throw unreadable(table.name, `it has no numeric column; ${setting("features")} names features`);
}

/** Finds a labelled file's features in a test file, wherever they stand. */
export function matchFeatureColumns(table: Preview, names: readonly string[]): number[] {
  if (!table.hasHeader && table.columns.length === names.length) {
    // Neither file has a header, so order is all there is, and only the label has gone.
    if (names.every((name) => /^column \d+$/.test(name))) return [...names.keys()];
  }
  const found = lookUpAll(table, names);
  const lacking = names.filter((_, at) => found[at] === undefined);
  if (lacking.length === 0) return found as number[];
  const cure = `add them, or train with ${setting("ignore")}`;
  throw unreadable(table.name, `it lacks the features ${quote(lacking)}; ${cure}`);
}
