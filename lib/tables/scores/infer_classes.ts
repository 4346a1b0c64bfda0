// The scores of a file that comes with no labelled one. The columns must then tell the classes.
import { QuantifyError, quote, unreadable } from "../../core/errors.ts";
import type { Label } from "../../core/labels.ts";
import { MAX_CLASSES } from "../../core/limits.ts";
import { rowSumTolerance } from "../../core/scores.ts";
import { anyNumberOf, isMissing, textOf } from "../formats/cells.ts";
import { saysLogarithm, saysProbability, saysVerdict } from "../formats/header_words.ts";
import { Ranking } from "../formats/nesting/ranking.ts";
import { badCell, type Preview } from "../formats/table.ts";
import { bestLabel, classReader } from "./class_spellings.ts";
import { holdsPairs, listed, type Profile, profiles, sampledRows } from "../columns/columns.ts";
import { findScores, isSingle } from "./detection.ts";
import { columnsCalled } from "./scores_option.ts";
import { namesIn } from "./output_alignment.ts";
import { isVerdictColumn } from "./predicted_column.ts";
import type { ValueReader } from "../columns/scan.ts";
import { describeScores, type ScoreColumns, type Search } from "./interpretation.ts";
import { scoreReader } from "./probability_reader.ts";

/** How a file's scores are read, and what they say of the classes. */
export interface UnlabelledScores {
  readonly reader: ValueReader;
  readonly use: string;
  readonly hasSingleScore?: boolean;
  /** The names of the score columns. */
  readonly names: readonly string[];
  /**
   * The class of each of a row's first values; any further values are 0. Predicted classes are added
   * as they are met. Absent for a single score, which is a row's second value.
   */
  readonly classes?: readonly Label[];
}

/** How many predicted classes may turn up that the first rows did not have. */
const SPARE_CLASSES = 8;

/** Stand for the two classes of a single score, and are like no name in a file. */
const UNNAMED = ["the one class", "the other class"];

/** Names without the words that they all start or end with: "p_ham", "p_spam" give "ham", "spam". */
function distinctParts(names: readonly string[]): string[] {
  let words = names.map((name): string[] => name.match(/\p{Lu}?\p{Ll}+|\p{Lu}+|\d+|./gsu) ?? []);
  const share = (at: number) =>
    words.every((own) => own.length > 1 && own.at(at) === words[0].at(at));
  while (share(0)) words = words.map((own) => own.slice(1));
  while (share(-1)) words = words.map((own) => own.slice(0, -1));
  return words.map((own) => own.join(""));
}

/** The runs of neighbours among these columns that sum to 1 in every row. */
function runsSummingToOne(table: Preview, indices: readonly number[]): number[][] {
  const rows = sampledRows(table).map((row) => indices.map((at) => anyNumberOf(row[at])))
    .filter((row) => !row.some(Number.isNaN));
  const runs: number[][] = [];
  for (let start = 0; start < indices.length && rows.length > 0; start++) {
    const totals = rows.map((row) => row[start]);
    let last = start;
    for (let end = start + 1; end < indices.length; end++) {
      const tolerance = rowSumTolerance(end - start + 1);
      if (rows.some((row, at) => (totals[at] += row[end]) > 1 + tolerance)) break;
      if (totals.every((total) => total >= 1 - tolerance)) last = end;
    }
    if (last > start) runs.push(indices.slice(start, last + 1));
    start = last;
  }
  return runs;
}

/** The columns that hold a score for each class, if there are such. */
function perClassColumns({ table, logits, scores }: Search, all: readonly Profile[]): number[] {
  const numeric = all.filter(({ isNumeric, isBookkeeping, index }) =>
    isNumeric && !isBookkeeping && !table.ranked?.scores.includes(index)
  );
  const soft = numeric.filter(({ hasFractions }) => hasFractions);
  const indices = (columns: readonly Profile[]) => columns.map(({ index }) => index);
  if (scores) return soft.length > 1 ? indices(numeric) : [];
  if (logits) {
    return indices(soft.filter(({ name }) => saysLogarithm(name) || saysProbability(name)));
  }
  const runs = runsSummingToOne(table, indices(numeric.filter((own) => own.isProbability)))
    .filter((run) => soft.some(({ index }) => run.includes(index)));
  if (runs.length <= 1) return runs[0] ?? [];
  const cause = `any of ${listed(table, runs.flat())} could hold the scores`;
  throw unreadable(table.name, `${cause}; name the right ones with --scores`);
}

/** The column of pairs, or of predicted classes, unless a probability beside it says more. */
function verdictColumn(
  search: Search,
  all: readonly Profile[],
): { index: number; isAlone: boolean } | undefined {
  const { table, scores, logits } = search;
  const pairs = all.find(({ index }) => holdsPairs(table, index));
  if (pairs) return { index: pairs.index, isAlone: false };
  const verdicts = all.filter(({ name, hasFractions, isEmpty, index }) =>
    !hasFractions && !isEmpty && (scores || isVerdictColumn(name)) &&
    namesIn(search, index, MAX_CLASSES)
  );
  const [verdict, rival] = verdicts.some(({ name }) => saysVerdict(name))
    ? verdicts.filter(({ name }) => saysVerdict(name))
    : verdicts;
  if (!verdict) return undefined;
  const score = all.find(({ name, hasFractions, isProbability }) =>
    hasFractions && (isProbability || logits) &&
    (scores || !saysVerdict(verdict.name) || saysProbability(name) || saysLogarithm(name))
  );
  const isConfidence = ({ index }: Profile) =>
    sampledRows(table).every((row) => !(anyNumberOf(row[index]) < 0.5));
  const isBinary = namesIn(search, verdict.index, 2) !== undefined;
  if (score && isBinary && !isConfidence(score)) return undefined;
  if (!rival) return { index: verdict.index, isAlone: !score || !isBinary };
  const cause = `any of ${listed(table, [verdict.index, rival.index])} could hold the predictions`;
  throw unreadable(table.name, `${cause}; name the right one with --scores`);
}

/** Reads predicted classes, of which a rare one may come late. */
function openEnded(table: Preview, index: number, first: readonly string[]): UnlabelledScores {
  const classes: Label[] = [];
  let classOf = classReader(classes);
  const add = (name: string) => classOf = classReader((classes.push(name), classes));
  for (const name of first) if (classOf(name) < 0) add(name);
  const width = classes.length + SPARE_CLASSES;
  const read: ValueReader["read"] = ({ [index]: cell }, line, into, at) => {
    if (classOf(cell) < 0) {
      if (isMissing(cell)) return index;
      const name = textOf(cell instanceof Ranking ? bestLabel(cell) : cell);
      if (classes.length === width) {
        const problem = `predicts ${quote(name)}, one of many classes that the first rows lack`;
        throw badCell(table, line, index, `${problem}; name them all with --classes`);
      }
      if (classOf(name) >= 0) return index;
      add(name);
    }
    into.fill(0, at, at + width)[at + classOf(cell)] = 1;
    return -1;
  };
  const names = [table.columns[index]];
  const use = `${quote(names[0])} as the predicted class`;
  return { reader: { indices: [index], width, read }, use, names, classes };
}

function readAs(table: Preview, found: ScoreColumns): UnlabelledScores {
  const names = found.indices.map((at) => table.columns[at]);
  const [reader, use] = [scoreReader(table, found), describeScores(table, found)];
  return { reader, use, names, classes: found.classes, hasSingleScore: isSingle(found) };
}

function withClasses(search: Search): UnlabelledScores {
  const found = findScores(search);
  const positive = found.positive ?? (isSingle(found) ? found.classes[1] : undefined);
  return readAs(search.table, { ...found, positive });
}

function singleScore(search: Search): UnlabelledScores {
  const { table } = search;
  const scores = search.scores && Object.values(search.scores);
  try {
    const found = findScores({ ...search, scores, classes: UNNAMED, positive: undefined });
    const { classes: _, ...read } = readAs(table, { ...found, positive: UNNAMED[1] });
    return { ...read, use: read.use.replace(quote(UNNAMED[1]), "one of two classes") };
  } catch (error) {
    // A message about the stand-in classes would mean nothing to the user.
    if (!(error instanceof QuantifyError && error.message.includes(UNNAMED[0]))) throw error;
    throw unreadable(
      table.name,
      `none of its columns ${quote(table.columns)} is named as scores or predicted classes are; ` +
        "name them with --scores or, if they are features, give TRAIN with a --learner, or a --model",
    );
  }
}

/** Finds the scores of a file. `classes` may be empty. */
export function unlabelledScores(search: Search): UnlabelledScores {
  const { table, scores, taken } = search;
  if (search.classes.length > 0) return withClasses(search);
  if (scores && !Array.isArray(scores) && Object.keys(scores).length > 1) {
    return withClasses({ ...search, classes: Object.keys(scores) });
  }
  const given = scores && Object.values(scores).flatMap((name) => {
    const indices = columnsCalled(table, name);
    if (indices.length > 0) return indices;
    throw unreadable(table.name, `it has no column ${quote(name)}, only ${quote(table.columns)}`);
  });
  const all = profiles(table, taken).filter(({ index }) => given?.includes(index) ?? true);
  const perClass = perClassColumns(search, all).map((at) => table.columns[at]);
  if (perClass.length > 1) {
    const classes = distinctParts(perClass);
    const named = Object.fromEntries(classes.map((name, k) => [name, perClass[k]]));
    return withClasses({ ...search, classes, scores: named });
  }
  const verdict = verdictColumn(search, all);
  if (verdict === undefined) return singleScore(search);
  const classes = namesIn(search, verdict.index, MAX_CLASSES) ?? [];
  const found = !verdict.isAlone && classes.length > 1
    ? findScores({ ...search, classes })
    : undefined;
  return !found || found.form === "classes"
    ? openEnded(table, verdict.index, classes)
    : readAs(table, { ...found, positive: found.positive ?? classes[1] });
}
