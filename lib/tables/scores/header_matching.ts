// Ties columns of numbers to classes by their names, and never by position.
import { quote, unreadable } from "../../core/errors.ts";
import type { Label } from "../../core/labels.ts";
import { rowSumTolerance } from "../../core/scores.ts";
import { sum } from "../../core/statistics.ts";
import { anyNumberOf } from "../formats/cells.ts";
import { isPlainScoreName, saysLogarithm, saysProbability } from "../formats/header_words.ts";
import type { Preview } from "../formats/table.ts";
import { classFinder } from "./class_spellings.ts";
import { listed, type Profile, sampledRows } from "../columns/columns.ts";
import { learnPositions } from "./output_alignment.ts";
import { byClassHint, type ScoreColumns, scoresSetting, type Search } from "./interpretation.ts";

/** Columns by the class that each is for. */
export type Family = Map<Label, number>;

/** The columns of a family that gives every class a score. */
export function fromFamily(search: Search, family: Family): ScoreColumns {
  const classes = [...new Set([...search.classes, ...family.keys()])];
  if (classes.length === 2 && family.size === 1) {
    return { classes, indices: [...family.values()], positive: [...family.keys()][0] };
  }
  const lacking = classes.filter((label) => !family.has(label));
  if (lacking.length === 0) return { classes, indices: classes.map((label) => family.get(label)!) };
  const cause = `the columns ${listed(search.table, [...family.values()])} leave the classes ` +
    `${quote(lacking)} without scores`;
  throw unreadable(search.table.name, `${cause}; correct the labels, or ${byClassHint(search)}`);
}

/** The error for a choice that is the user's to make. */
export function ambiguous(search: Search, indices: readonly number[]): Error {
  const cause = `any of ${listed(search.table, indices)} could hold the scores`;
  return unreadable(
    search.table.name,
    `${cause}; name the right ones with ${scoresSetting(search)}`,
  );
}

/** Whether some columns sum to 1 in every row. */
export function sumToOne(table: Preview, indices: readonly number[]): boolean {
  const totals = sampledRows(table).map((row) => sum(indices.map((at) => anyNumberOf(row[at]))))
    .filter((total) => !Number.isNaN(total));
  const close = totals.filter((total) => Math.abs(total - 1) <= rowSumTolerance(indices.length));
  return totals.length > 0 && close.length === totals.length;
}

/** The place of a list's first item in a column's name, as in "0", "score.0" and "out.0.score". */
const FIRST_PLACE = /(?<=^|\.)0(?=\.|$)/;

/** Whether the 0 in a name is only the place in a list of one, or pandas' name for a lone column. */
export function isLonePlace({ columns }: Preview, name: string): boolean {
  return FIRST_PLACE.test(name) && !columns.includes(name.replace(FIRST_PLACE, "1"));
}

/** The columns of the list that begins with this one, such as "p.0", "p.1" and "p.2". */
function vectorFrom({ columns }: Preview, first: string): number[] {
  if (!/\.0$/.test(first)) return [];
  const indices: number[] = [];
  for (let at = columns.indexOf(first); at >= 0;) {
    at = columns.indexOf(first.slice(0, -1) + indices.push(at), at);
  }
  return indices;
}

/** Ties a list's places, or the columns of a file without names, to classes by the labelled rows. */
export function fromPositions(
  search: Search,
  indices: readonly number[],
): ScoreColumns | undefined {
  const labels = learnPositions(search, indices);
  return labels && fromFamily(search, new Map(labels.map((label, at) => [label, indices[at]])));
}

/** Adds the columns of classes that have no labelled rows, which the row sums give away. */
function withUnseenClasses(
  search: Search,
  [pattern, family]: [string, Family],
  candidates: readonly Profile[],
): Family {
  const { table, classes } = search;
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
    throw unreadable(table.name, `${cause}; ${byClassHint(search)}`);
  }
  const asLabel = (text: string) => typeof classes[0] === "number" && +text + 1 ? +text : text;
  return new Map([
    ...family,
    ...kin.map(({ name, index }) => [asLabel(stem(name)), index] as const),
  ]);
}

function familiesOf(search: Search, candidates: readonly Profile[], anyAffix: boolean) {
  const classIn = classFinder(search.classes, anyAffix);
  const families = new Map<string, Family>();
  for (const { name, index } of search.table.hasHeader ? candidates : []) {
    const match = isLonePlace(search.table, name) ? undefined : classIn(name);
    if (!match) continue;
    const family = families.get(match.pattern) ?? new Map();
    if (family.has(match.label) && !anyAffix) {
      throw ambiguous(search, [family.get(match.label), index]);
    }
    families.set(match.pattern, family.set(match.label, index));
  }
  return [...families];
}

/** Those that pass each test in turn; a test that none passes is passed over. */
function preferring<T>(items: readonly T[], ...tests: ((item: T) => boolean)[]): readonly T[] {
  return tests.reduce((left, test) => left.some(test) ? left.filter(test) : left, items);
}

/** A list with a place for each class, where the places are not the classes themselves. */
function unnamedVector(search: Search, candidates: readonly Profile[]): ScoreColumns | undefined {
  const { table, classes, logits } = search;
  const vectors = table.hasHeader
    ? candidates.map(({ name }) => vectorFrom(table, name))
    : [candidates.map(({ index }) => index)];
  const fitting = preferring(
    vectors.filter(({ length }) => length === classes.length),
    (indices) => sumToOne(table, indices) !== Boolean(logits),
  ).filter((indices) =>
    logits || sumToOne(table, indices) || saysLogarithm(table.columns[indices[0]])
  );
  if (fitting.length > 1) throw ambiguous(search, fitting.flat());
  return fitting.length === 1 ? fromPositions(search, fitting[0]) : undefined;
}

/** The columns whose names say that they are scores, if there are any. */
export function namedScores(
  search: Search,
  candidates: readonly Profile[],
): ScoreColumns | undefined {
  const { table, classes, logits } = search;
  const profileAt = new Map(candidates.map((profile) => [profile.index, profile]));
  const isComplete = ([, family]: [string, Family]) => family.size === classes.length;
  const columnsOf = (choice: number | [string, Family]) =>
    typeof choice === "number" ? [choice] : [...choice[1].values()];
  const has = (test: (profile: Profile) => unknown) => (choice: number | [string, Family]) =>
    columnsOf(choice).some((at) => test(profileAt.get(at)!));
  // Columns of only 0 and 1 are rather predictions, or one-hot labels.
  const isSoft = has(({ hasFractions }) => hasFractions);

  const families = familiesOf(search, candidates, false);
  const named = new Set(families.flatMap(columnsOf));
  const complete = families.filter(isComplete);
  if (!complete.some(isSoft)) {
    // Whatever surrounds the classes' names, as in "P (kind=spam)", a sum of 1 bears them out.
    const proven = familiesOf(search, candidates, true).filter((family) =>
      isSoft(family) && family[1].size >= classes.length &&
      (logits || sumToOne(table, columnsOf(family)))
    );
    complete.push(...proven);
    const vector = proven.length === 0 && unnamedVector(search, candidates);
    if (vector) return vector;
  }
  // "spam" beside "P(ham)": two patterns, and yet one column for each class.
  const mixed: Family = new Map(families.flatMap(([, family]) => [...family]));
  if (complete.length === 0 && mixed.size === classes.length && named.size === classes.length) {
    if (sumToOne(table, [...named])) return fromFamily(search, mixed);
  }
  const plain = candidates.filter(({ name, index }) =>
    !named.has(index) &&
    isPlainScoreName(isLonePlace(table, name) ? name.replace(FIRST_PLACE, " ") : name)
  );
  const singles = classes.length > 2 ? [] : [
    ...families.filter(([, family]) => family.size === 1),
    ...preferring(
      plain,
      ({ name }) => logits ? !!saysLogarithm(name) : true,
      ({ name }) => saysProbability(name),
      ({ name }) => !/certainty|likelihood/i.test(name),
    ).map(({ index }) => index),
  ];
  const choices = preferring<number | [string, Family]>(
    [...complete, ...singles],
    isSoft,
    (choice) => has(({ isProbability }) => !isProbability)(choice) === Boolean(logits),
    (choice) => columnsOf(choice).length > 1,
  );
  if (choices.length > 1) throw ambiguous(search, choices.flatMap(columnsOf));
  const choice = choices.at(0) ?? families.sort((a, b) => b[1].size - a[1].size).at(0);
  if (typeof choice === "number") return { classes: [...classes], indices: [choice] };
  return choice && fromFamily(search, withUnseenClasses(search, choice, candidates));
}
