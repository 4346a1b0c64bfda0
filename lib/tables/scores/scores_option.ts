// The columns that the option `scores` names.
import { quote, unreadable } from "../../core/errors.ts";
import { saysProbability } from "../formats/header_words.ts";
import type { Preview } from "../formats/table.ts";
import { classFinder, classNamed } from "./class_spellings.ts";
import { type Columns, holdsPairs, listed, lookUp } from "../columns/columns.ts";
import { namesIn } from "./output_alignment.ts";
import { type Family, fromFamily, fromPositions, isLonePlace } from "./header_matching.ts";
import { classTest } from "./predicted_column.ts";
import { byClassHint, type ScoreColumns, type Search } from "./interpretation.ts";

/** The columns that a name stands for: a list's or an object's parts, itself, or its pairs. */
export function columnsCalled(table: Preview, name: string): number[] {
  const where = (test: (column: string, at: number) => boolean) =>
    [...table.columns.keys()].filter((at) => test(table.columns[at], at));
  const own = lookUp(table, name);
  const isFlat = own !== undefined && table.ownColumns === undefined;
  const parts = isFlat
    ? []
    : where((column, at) =>
      column.startsWith(`${name}.`) && (own === undefined || at >= table.ownColumns!)
    );
  // Spark's vectors have their type and size beside their values.
  const values = parts.filter((at) => table.columns[at].startsWith(`${name}.values.`));
  if (parts.length > 0) return values.length > 0 ? values : parts;
  if (own !== undefined) return [own];
  const ends = where((column) => column.endsWith(`.${name}`));
  return ends.length === 1
    ? ends
    : where((column, at) => name.startsWith(`${column}.`) && holdsPairs(table, at));
}

function required({ table, training }: Search, name: string): number[] {
  const found = columnsCalled(table, name);
  if (found.length > 0) return found;
  const hint = training ? "; --test-scores names a test file's own" : "";
  throw unreadable(
    table.name,
    `it has no column ${quote(name)}, only ${quote(table.columns)}${hint}`,
  );
}

/** The option's pairs, if they give the classifier's names for the classes and no columns. */
export function givenAliases(search: Search): Columns["aliases"] {
  const { table, scores, classes } = search;
  if (!scores || Array.isArray(scores)) return undefined;
  const pairs = Object.entries(scores);
  if (pairs.some(([, name]) => columnsCalled(table, name).length > 0)) return undefined;
  const names = pairs.map(([, name]) => name);
  const isUsed = table.columns.some((_, at) =>
    namesIn(search, at, classes.length)?.some((own) =>
      classNamed(names, own) ?? names.includes(`${+own}`)
    )
  );
  const labels = pairs.map(([label]) => classNamed(classes, label));
  if (!isUsed || labels.includes(undefined)) return undefined;
  return names.map((name, at) => [name, labels[at]!]);
}

/** Reads the option as columns. */
export function givenColumns(search: Search, given: NonNullable<Search["scores"]>): ScoreColumns {
  const { table, classes } = search;
  const indices = Object.values(given).flatMap((name) => required(search, name));
  const one = (at: number, form?: ScoreColumns["form"]) => ({
    classes: [...classes],
    indices: [at],
    form,
  });
  if (
    Array.isArray(given) && indices.filter((at) => table.ranked?.scores.includes(at)).length > 1
  ) {
    return one(table.ranked!.index, "pairs");
  }
  if (new Set(indices).size === 1 && holdsPairs(table, indices[0])) return one(indices[0], "pairs");
  let labels = Object.keys(given).map((label) => classNamed(classes, label) ?? label) as unknown[];
  if (Array.isArray(given)) {
    const [classIn, holdsClasses] = [classFinder(classes), classTest(search)];
    const isPredicted = (at: number) =>
      !saysProbability(table.columns[at].split(".").at(-1)!) &&
      !(indices.length > 1 && classIn(table.columns[at])) && holdsClasses(at);
    const predicted = indices.length <= 2 ? indices.find(isPredicted) : undefined;
    const score = indices.find((at) => at !== predicted);
    if (predicted !== undefined) {
      if (score === undefined || classes.length > 2) return one(predicted, "classes");
      return { ...one(score), predicted };
    }
    // "model_1" is not about the class 1, so one name must hold its class in a usual way.
    if (indices.length === 1 && classes.length === 2) {
      const name = table.columns[indices[0]];
      const positive = isLonePlace(table, name) ? undefined : classIn(name)?.label;
      return { ...one(indices[0]), positive };
    }
    const anyClassIn = classFinder(classes, true);
    labels = indices.map((at) => anyClassIn(table.columns[at])?.label);
  }
  const family = new Map(indices.map((at, place) => [labels[place], at]));
  if (
    !family.has(undefined) && family.size === indices.length &&
    new Set(indices).size === indices.length
  ) {
    return fromFamily(search, family as Family);
  }
  const vector = given.length === 1 && fromPositions(search, indices);
  if (vector) return vector;
  const cause = `the names ${listed(table, indices)} do not each tell one of ${quote(classes)}`;
  throw unreadable(table.name, `${cause}; ${byClassHint(search)}`);
}
