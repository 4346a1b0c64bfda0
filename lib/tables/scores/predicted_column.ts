// Finds the column that holds each row's predicted class, or its (label, score) pairs.
import { anyNumberOf, isMissing } from "../formats/cells.ts";
import { labelRank, saysProbability, saysTruth, saysVerdict } from "../formats/header_words.ts";
import { classFinder, classReader } from "./class_spellings.ts";
import { holdsPairs, type Profile, sampledRows } from "../columns/columns.ts";
import type { Search } from "./interpretation.ts";

/** Whether a name suits predicted classes. Many pipelines call theirs just "label" or "class". */
export function isVerdictColumn(name: string): boolean {
  if (saysProbability(name.slice(name.lastIndexOf(".") + 1)) || saysTruth(name)) return false;
  return saysVerdict(name) || /(^|\.)(labels?|class|response)$/i.test(name) ||
    /^(top|max|best|model).?\d?.?(label|class)$/i.test(name);
}

/** Prepares to tell whether a column's values name classes. A few that do not are no vote. */
export function classTest(search: Search): (index: number) => boolean {
  const classOf = classReader(search.classes, search.aliases);
  const rows = sampledRows(search.table);
  return (index) => {
    let [hits, misses] = [0, 0];
    for (const { [index]: cell } of rows) {
      if (classOf(cell) >= 0) hits++;
      else if (isMissing(cell)) continue;
      // Probabilities may be mostly 0 and 1.
      else if (anyNumberOf(cell) % 1 || ++misses > rows.length / 3) return false;
    }
    return hits > 0 && hits >= 2 * misses;
  };
}

/** The columns whose values name classes, by how surely they are predictions. */
export interface ClassColumns {
  /** Columns of (label, score) pairs. */
  readonly pairs: number[];
  /** The best named of those whose names suit predictions, or any in a file without names. */
  readonly named: number[];
  readonly others: number[];
}

/** Sorts out the columns whose values name classes. */
export function classColumns(search: Search, all: readonly Profile[]): ClassColumns {
  const { table, classes } = search;
  const [holdsClasses, classIn] = [classTest(search), classFinder(classes)];
  const found = all.filter(({ index, name, hasFractions, isBookkeeping }) =>
    !hasFractions && (!isBookkeeping || /pred|class|label/i.test(name)) && holdsClasses(index)
  );
  const isPairs = ({ index }: Profile) => holdsPairs(table, index);
  // Of 0 and 1, "p_1" and "score" are probabilities that happen to be certain.
  const plain = found.filter((column) =>
    !isPairs(column) && labelRank(column.name) > 0 && !saysTruth(column.name) &&
    !(column.isNumeric && table.hasHeader && (saysProbability(column.name) || classIn(column.name)))
  );
  const verdicts = plain.filter(({ name }) => saysVerdict(name));
  const named = verdicts.length > 0
    ? verdicts
    : plain.filter(({ name }) => !table.hasHeader || isVerdictColumn(name));
  const indices = (columns: Profile[]) => columns.map(({ index }) => index);
  return {
    pairs: indices(found.filter(isPairs)),
    named: indices(named),
    others: indices(plain.filter((column) => !named.includes(column))),
  };
}
