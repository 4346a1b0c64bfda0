// Ties columns of scores to classes, by name and never by position.
import { quote, unreadable } from "../../core/errors.ts";
import type { Label } from "../../core/labels.ts";
import { rowSumTolerance } from "../../core/scores.ts";
import { sum } from "../../core/statistics.ts";
import { anyNumberOf } from "../formats/cells.ts";
import {
  columnNamed,
  type Columns,
  listed,
  lookUpAll,
  type Profile,
  profiles,
  sampledRows,
} from "./columns.ts";
import { classNamed } from "./label_column.ts";
import {
  isPlainScoreName,
  labelRank,
  matchClass,
  nameKey,
  saysProbability,
} from "../formats/names.ts";
import { type Preview, setting } from "../formats/table.ts";

/** Which columns hold the scores, where their names do not say. */
export interface ScoreOptions {
  /** The score columns: a list of names, or each class's column by the name of the class. */
  scores?: readonly string[] | Readonly<Record<string, string>>;
  /** Of two classes, the one whose probability a single score is. */
  positive?: Label;
}

/** One column for each class, or a single one for two classes. */
export interface ScoreColumns {
  readonly classes: Label[];
  readonly indices: number[];
  /** The class of a single column, if anything tells it. */
  readonly positive?: Label;
}

/** Columns by the class that each is for. */
type Family = Map<Label, number>;

const SCORES = setting("scores");

function byClassHint(classes: readonly Label[]): string {
  const example = classes.slice(0, 2).map((label) => `${label}=COLUMN`).join(",");
  return `say which is which, as in --scores ${example}${classes.length > 2 ? ",…" : ""}`;
}

/** Prepares to find the class that a column's name holds, and the pattern of that name. */
function classFinder(classes: readonly Label[], anyAffix = false) {
  // A cheap test first, since a thousand classes make a million pairs. True may be written as 1.
  const keys = classes.map((label) => typeof label === "boolean" ? "" : nameKey(String(label)));
  return (name: string) => {
    const key = nameKey(name);
    return classes.filter((_, k) => key.includes(keys[k])).flatMap((label) => {
      const match = matchClass(name, String(label), anyAffix);
      return match ? [{ label, ...match }] : [];
    }).sort((a, b) => b.strength - a.strength).at(0);
  };
}

function fromFamily(table: Preview, family: Family, known: readonly Label[]): ScoreColumns {
  const classes = [...new Set([...known, ...family.keys()])];
  if (classes.length === 2 && family.size === 1) {
    return { classes, indices: [...family.values()], positive: [...family.keys()][0] };
  }
  const lacking = classes.filter((label) => !family.has(label));
  if (lacking.length === 0) return { classes, indices: classes.map((label) => family.get(label)!) };
  const cause = `the columns ${listed(table, [...family.values()])} leave the classes ` +
    `${quote(lacking)} without scores`;
  throw unreadable(table.name, `${cause}; correct the labels, or ${byClassHint(classes)}`);
}

function givenColumns(
  table: Preview,
  classes: readonly Label[],
  given: NonNullable<ScoreOptions["scores"]>,
): ScoreColumns {
  const classIn = classFinder(classes, true);
  const pairs = Array.isArray(given)
    ? given.map((name: string) => [classIn(name)?.label, name] as const)
    : Object.entries(given).map(([label, name]) =>
      [classNamed(classes, label) ?? label, name] as const
    );
  const indices = pairs.map(([, name]) => columnNamed(table, name));
  // "model_1" is not about the class 1, so one name must hold its class in a usual way.
  if (Array.isArray(given) && given.length === 1 && classes.length === 2) {
    return { classes: [...classes], indices, positive: classFinder(classes)(given[0])?.label };
  }
  const family = new Map(pairs.map(([label], at) => [label, indices[at]]));
  if (family.has(undefined) || family.size < pairs.length || new Set(indices).size < pairs.length) {
    const cause = `the names ${listed(table, indices)} do not each tell one of ${quote(classes)}`;
    throw unreadable(table.name, `${cause}; ${byClassHint(classes)}`);
  }
  return fromFamily(table, family as Family, classes);
}

function sumToOne(table: Preview, indices: readonly number[]): boolean {
  const totals = sampledRows(table).map((row) => sum(indices.map((at) => anyNumberOf(row[at]))))
    .filter((total) => !Number.isNaN(total));
  const close = totals.filter((total) => Math.abs(total - 1) <= rowSumTolerance(indices.length));
  return totals.length > 0 && close.length === totals.length;
}

/** Adds the columns of classes that have no labelled rows, which the row sums give away. */
function withUnseenClasses(
  table: Preview,
  [pattern, family]: [string, Family],
  candidates: readonly Profile[],
  classes: readonly Label[],
): Family {
  const own = [...family.values()];
  const [before, after] = [pattern.indexOf("*"), pattern.length - pattern.indexOf("*") - 1];
  const stem = (name: string) => name.slice(before, name.length - after);
  const kin = candidates.filter(({ index, name, isProbability }) =>
    isProbability && !own.includes(index) && stem(name) !== "" &&
    `${name.slice(0, before)}*${name.slice(name.length - after)}`.toLowerCase() === pattern
  );
  const all = [...own, ...kin.map(({ index }) => index)];
  if (kin.length === 0 || sumToOne(table, own) || !sumToOne(table, all)) return family;
  if (family.size < classes.length) {
    // "p_spam" beside "p_other" is clear; "p1" beside "p0", for the classes 1 and 2, is not.
    if (kin.length === 1 && !/\d/.test(stem(kin[0].name))) return family;
    const cause = `the names ${listed(table, all)} do not match the classes ${quote(classes)}`;
    throw unreadable(table.name, `${cause}; ${byClassHint(classes)}`);
  }
  const asLabel = (text: string) => typeof classes[0] === "number" && +text + 1 ? +text : text;
  return new Map([
    ...family,
    ...kin.map(({ name, index }) => [asLabel(stem(name)), index] as const),
  ]);
}

function familiesOf(table: Preview, candidates: readonly Profile[], classes: readonly Label[]) {
  const classIn = classFinder(classes);
  const families = new Map<string, Family>();
  for (const { name, index } of table.hasHeader ? candidates : []) {
    const match = classIn(name);
    if (!match) continue;
    const family = families.get(match.pattern) ?? new Map();
    if (family.has(match.label)) throw ambiguous(table, [family.get(match.label), index]);
    families.set(match.pattern, family.set(match.label, index));
  }
  return [...families];
}

function ambiguous(table: Preview, indices: readonly number[]): Error {
  const cause = `any of ${listed(table, indices)} could hold the scores`;
  return unreadable(table.name, `${cause}; name the right ones with ${SCORES}`);
}

function notFound(table: Preview, classes: readonly Label[], possible: readonly Profile[]): Error {
  const names = listed(table, possible.map(({ index }) => index));
  const cause = possible.length === classes.length
    ? `the names ${names} do not match the classes ${quote(classes)}; ${byClassHint(classes)}`
    : `none of its columns ${quote(table.columns)} is named for the scores of ${quote(classes)}; ` +
      `name them with ${SCORES} or, if the columns are features, choose a --learner`;
  return unreadable(table.name, cause);
}

/** Those that pass the test or, if none does, all. */
function preferring<T>(items: readonly T[], test: (item: T) => boolean): readonly T[] {
  return items.some(test) ? items.filter(test) : items;
}

function search(table: Preview, classes: readonly Label[], taken: (number | undefined)[]) {
  const all = profiles(table, taken);
  // A class may be called "index" or "paid id"; a column that only counts the rows is never one.
  const candidates = all.filter(({ isNumeric, isEmpty, isBookkeeping, hasFractions, name }) =>
    (isNumeric || isEmpty && name !== "") && (!isBookkeeping || hasFractions && name !== "")
  );
  const soft = new Set(candidates.filter((c) => c.hasFractions).map(({ index }) => index));
  const families = familiesOf(table, candidates, classes);
  const named = new Set(families.flatMap(([, family]) => [...family.values()]));
  const complete = families.filter(([, family]) => family.size === classes.length);
  const plain = candidates.filter(({ name, index }) => isPlainScoreName(name) && !named.has(index));
  const singles = classes.length > 2 ? [] : [
    ...families.filter(([, family]) => family.size === 1),
    ...preferring(plain, ({ name }) => saysProbability(name)).map(({ index }) => index),
  ];
  const columnsOf = (choice: number | [string, Family]) =>
    typeof choice === "number" ? [choice] : [...choice[1].values()];
  // Columns of only 0 and 1 are rather predictions, or one-hot labels.
  const choices = preferring(
    preferring([...complete, ...singles], (choice) => columnsOf(choice).some((at) => soft.has(at))),
    (choice) => columnsOf(choice).length > 1,
  );
  // "spam" beside "P(ham)": two patterns, and yet one column for each class.
  const mixed: Family = new Map(families.flatMap(([, family]) => [...family]));
  if (complete.length === 0 && mixed.size === classes.length && named.size === classes.length) {
    if (sumToOne(table, [...named])) return fromFamily(table, mixed, classes);
  }
  if (choices.length > 1) throw ambiguous(table, choices.flatMap(columnsOf));
  const choice = choices.at(0) ?? families.sort((a, b) => b[1].size - a[1].size).at(0);
  if (typeof choice === "number") return { classes: [...classes], indices: [choice] };
  if (choice) {
    return fromFamily(table, withUnseenClasses(table, choice, candidates, classes), classes);
  }

  if (classes.length > 2 && plain.length > 0) {
    const cause =
      `${quote(plain[0].name)} is a single score, which serves two classes, but there ` +
      `are ${classes.length}: ${quote(classes)}`;
    throw unreadable(table.name, `${cause}; correct the labels, or ${byClassHint(classes)}`);
  }
  const numeric = candidates.filter(({ name, isNumeric }) =>
    isNumeric && labelRank(name) === Infinity
  );
  const possible = numeric.filter(({ isProbability }) => isProbability);
  if (classes.length === 2 && numeric.length === 1 && (possible.length === 1 || !table.hasHeader)) {
    return { classes: [...classes], indices: [numeric[0].index] };
  }
  const telling = possible.filter(({ name }) => saysProbability(name));
  if (classes.length === 2 && telling.length === 1) {
    return { classes: [...classes], indices: [telling[0].index] };
  }
  throw notFound(table, classes, possible);
}

function withPositive(table: Preview, found: ScoreColumns, given?: Label): ScoreColumns {
  if (given === undefined) return found;
  const positive = classNamed(found.classes, given);
  const name = listed(table, found.indices);
  const conflict = positive === undefined
    ? `the classes are ${quote(found.classes)}`
    : found.classes.length > 2
    ? `it is for two classes, and there are ${found.classes.length}`
    : found.positive !== undefined && found.positive !== positive
    ? `the column ${name} is for ${
      quote(found.positive)
    }; --scores ${positive}=COLUMN overrules that`
    : undefined;
  if (conflict) {
    throw unreadable(table.name, `${setting("positive")} is ${quote(given)}, but ${conflict}`);
  }
  return found.indices.length === 1 ? { ...found, positive } : found;
}

/** Finds the scores of a labelled file. Classes that only a column tells of come last. */
export function findScoreColumns(
  table: Preview,
  classes: readonly Label[],
  { scores, positive }: ScoreOptions,
  taken: (number | undefined)[],
): ScoreColumns {
  const found = scores ? givenColumns(table, classes, scores) : search(table, classes, taken);
  return withPositive(table, found, positive);
}

/** Finds the scores of a test file: under the labelled file's names, or else under usual ones. */
export function matchScoreColumns(
  table: Preview,
  { names, classes, positive }: Columns,
  options: ScoreOptions,
  by?: number,
): ScoreColumns {
  const same = options.scores ? [undefined] : lookUpAll(table, names);
  // Without a header, the same name is only the same position, which a label column shifts.
  if (table.hasHeader && !same.includes(undefined)) {
    return { classes, indices: same as number[], positive };
  }
  const found = findScoreColumns(table, classes, options, [by]);
  if (found.classes.length > classes.length) {
    const extra = quote(found.classes.slice(classes.length));
    throw unreadable(table.name, `it has scores for ${extra}, which the training data has not`);
  }
  if (found.indices.length > 1 || found.positive !== undefined) return found;
  if (positive !== undefined) return { ...found, positive };
  const cause = `${listed(table, found.indices)} could be the probability of either class`;
  throw unreadable(table.name, `${cause}; name the class with ${setting("positive")}`);
}
