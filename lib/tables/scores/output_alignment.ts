// Where a classifier numbers its classes or has other names for them, the labelled rows tell which
// is which.
import { quote } from "../../core/errors.ts";
import { compareLabels, type Label } from "../../core/labels.ts";
import { argmax } from "../../core/statistics.ts";
import { anyNumberOf, isMissing, textOf } from "../formats/cells.ts";
import { saysVerdict } from "../formats/header_words.ts";
import { Ranking } from "../formats/nesting/ranking.ts";
import { type Cell, setting } from "../formats/table.ts";
import { bestLabel, classNamed, classReader } from "./class_spellings.ts";
import { type Columns, holdsPairs, listed } from "../columns/columns.ts";
import { isVerdictColumn } from "./predicted_column.ts";
import { byClassHint, type Search } from "./interpretation.ts";

/** Each class's mean of some value of its labelled rows; NaN where it has none. */
function classMeans(
  { table, label, classes, weightOf }: Search,
  valueOf: (row: Cell[]) => number,
): number[] {
  const [totals, counts] = [classes.map(() => 0), classes.map(() => 0)];
  const codes = new Map<unknown, number>(classes.map((own, k) => [own, k]));
  for (const row of table.head.rows) {
    const [k, value] = [codes.get(label!.labelOf(row[label!.index])), valueOf(row)];
    if (k === undefined || Number.isNaN(value)) continue;
    const weight = weightOf?.(row) ?? 1;
    totals[k] += weight * value;
    counts[k] += weight;
  }
  return totals.map((total, k) => total / counts[k]);
}

/** For each output, the class whose rows have the most of it, if that gives each class one. */
function matchOutputs(search: Search, outputs: ((row: Cell[]) => number)[]): Label[] | undefined {
  if (!search.label || outputs.length !== search.classes.length) return undefined;
  const best = outputs.map((output) => argmax(classMeans(search, output)));
  return new Set(best).size === best.length ? best.map((k) => search.classes[k]) : undefined;
}

/** The class of each of a vector's columns. */
export function learnPositions(search: Search, indices: readonly number[]): Label[] | undefined {
  const { table, classes, training } = search;
  if (training && indices.length === classes.length && classes.every((label, k) => label === k)) {
    table.warnings.push(
      `${listed(table, indices)} are taken for ${quote(classes)}, in that order; ` +
        `to settle it, ${byClassHint(search)}`,
    );
    return [...classes];
  }
  const labels = matchOutputs(search, indices.map((at) => (row) => anyNumberOf(row[at])));
  if (labels?.some((label, k) => label !== search.classes[k])) {
    search.table.warnings.push(
      `${listed(search.table, indices)} name no classes, and are taken for ${quote(labels)}, ` +
        `whose rows score highest in them; to settle it, ${byClassHint(search)}`,
    );
  }
  return labels;
}

/** The names in a column of predicted classes or of pairs, unless there are more than `most`. */
export function namesIn({ table }: Search, index: number, most: number): string[] | undefined {
  const names = new Set<string>();
  for (const { [index]: cell } of table.head.rows) {
    if (cell instanceof Ranking) cell.labels.forEach((name) => names.add(textOf(name)));
    else if (!names.has(cell as string) && !isMissing(cell)) names.add(textOf(cell));
    if (names.size > most) return undefined;
  }
  return [...names].sort(new Intl.Collator("en", { numeric: true }).compare);
}

/** The class that each of a classifier's own names, such as "LABEL_0", stands for. */
export function learnAliases(search: Search, given?: number): Columns["aliases"] {
  const { table, classes, taken, positive } = search;
  const classOf = classReader(classes);
  const columns = [...table.columns.keys()].filter((at) =>
    given === undefined
      ? !taken.includes(at) &&
        (isVerdictColumn(table.columns[at]) || holdsPairs(table, at))
      : at === given
  ).sort((a, b) => +saysVerdict(table.columns[b]) - +saysVerdict(table.columns[a]));
  for (const index of columns) {
    const names = namesIn(search, index, classes.length);
    if (!names || names.some((name) => anyNumberOf(name) % 1)) continue;
    if (names.length > 0 && names.every((name) => classOf(name) >= 0)) return undefined;
    if (positive !== undefined && names.join() === "0,1") {
      const meant = classNamed(classes, positive);
      const [other, own] = classes.toSorted((a, b) => +(a === meant) - +(b === meant));
      return [["0", other], ["1", own]];
    }
    const chosen = ({ [index]: cell }: Cell[]) =>
      textOf(cell instanceof Ranking ? bestLabel(cell) : cell);
    const share = (name: string) => (row: Cell[]) => {
      const cell = row[index];
      if (!(cell instanceof Ranking) || cell.labels.length < names.length) {
        return Number(chosen(row) === name);
      }
      return anyNumberOf(cell.scores[cell.labels.indexOf(name)]);
    };
    const labels = matchOutputs(search, names.map(share));
    if (labels) return names.map((name, at) => [name, labels[at]]);
  }
}

/** Warns of learnt names, unless they number the classes in their usual order. */
export function warnOfAliases(search: Search, aliases: NonNullable<Columns["aliases"]>): void {
  const sorted = search.classes.toSorted(compareLabels);
  if (aliases.every(([name, label], k) => /\d$/.test(name) && label === sorted[k])) return;
  const [names, labels] = [0, 1].map((side) => quote(aliases.map((alias) => alias[side])));
  search.table.warnings.push(
    `The predictions ${names} are taken for ${labels}, whose rows get them most; ` +
      `to settle it, ${byClassHint(search, "NAME")}`,
  );
}

/** A single score that nothing ties to a class is of the class whose rows score higher. */
export function learnPositive(search: Search, score: number): Label {
  const { table, classes } = search;
  const [first, last] = classMeans(search, (row) => anyNumberOf(row[score]));
  if (!(first > last)) return classes[1];
  table.warnings.push(
    `Rows of ${quote(classes[0])} score higher, so that class is taken as the positive one; ` +
      `${setting("positive")} settles it`,
  );
  return classes[0];
}

/** Whether nearly all of each class's rows score 0.5 or more, as confidences would. */
export function scoresHigh(search: Search, probabilityOf: (row: Cell[]) => number): boolean {
  return classMeans(search, (row) => Number(!(probabilityOf(row) < 0.5))).every((own) => own > 0.8);
}
