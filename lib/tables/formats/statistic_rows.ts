// Knows a row of totals or means by how it is marked.
import { quote } from "../../core/errors.ts";
import { isMissing, isNumeric } from "./cells.ts";
import { isBookkeepingName } from "./header_words.ts";
import type { Layout } from "./layout.ts";
import { type Batch, Omissions } from "./table.ts";

const anyOf = (words: string) => `(?:${words.split(/\s+/).join("|")})`;

/** As spreadsheets name them, in the commoner languages. */
const STATISTICS = anyOf(
  `(?:sub)?totals? sum overall all summary mean average avg median min(?:imum)? max(?:imum)? count
  std stdev sd accuracy summe gesamt(?:ergebnis|summe)? mittelwert durchschnitt somme moyenne suma
  promedio média totale (?:eind)?totaal gemiddelde итого всего 合計 合计 总计 总和 平均 합계 Σ ∑`,
);
const BEFORE = anyOf("grand overall macro micro weighted");
const AFTER = anyOf(String.raw`general général geral complessivo result rows \(\d+\s\p{L}+`);

/** Stars, brackets and the like may stand around it. The group is whatever else follows. */
const STATISTIC = new RegExp(
  String.raw`^[^\p{L}\d]*(?:${BEFORE}.?)?${STATISTICS}(?:\s${AFTER})?(?![\p{L}\d])[^\p{L}\d]*(.*)`,
  "isu",
);

/** Fewer rows than this seldom have statistics below them, but may have a class "average". */
const FEWEST_SUMMED = 4;

/** So many rows show whether a column holds keys of one pattern. */
const ROWS_FOR_PATTERN = 20;

const WORDS_NAMED = 10;

const startsWithDigit = (cell: string) => cell.charCodeAt(0) >= 48 && cell.charCodeAt(0) <= 57;

function isWord(cell = ""): boolean {
  return !startsWithDigit(cell) && !/\d/.test(cell) && !isMissing(cell) && !isNumeric(cell);
}

/**
 * Holds back rows that begin with a word such as "Total" or "Max", or have any word where the others
 * have a number, a date or a key such as "m17". They are data after all if the word comes again, or
 * other rows follow, in a column that holds text.
 */
export class StatisticRows {
  readonly #held: { word: string; row: string[]; line: number }[] = [];
  readonly #values = new Set<string>();
  readonly #left = new Omissions();
  readonly #words = new Set<string>();

  /** The column that numbers or names the rows. A row with a word there is of another kind. */
  readonly #key: number;
  readonly #isId: boolean;

  /** The first keys, with "0" for each run of digits. */
  readonly #patterns = new Set<string>();
  #isKeyed = false;

  #above: readonly string[] = [];

  constructor(readonly layout: Layout) {
    const { header, numeric } = layout;
    const ids = (header ?? []).flatMap((name, at) => isBookkeepingName(name) ? [at] : []);
    this.#key = ids.find((at) => numeric.includes(at)) ?? ids[0] ?? 0;
    this.#isId = ids.length > 0;
  }

  #learnPattern(key = ""): void {
    const pattern = key.replace(/\d+/g, "0");
    this.#patterns.add(pattern);
    // A column of classes may have "class1", "class2" and "other", so only ids and dates count.
    this.#isKeyed = this.layout.numeric.includes(this.#key)
      ? this.#isId
      : this.#patterns.size === 1 && (this.#isId ? /0/ : /^0[-./]0/).test(pattern);
  }

  /** Excel marks a group's subtotal with the cell above and a word: "North Total". */
  #isSubtotal(cell: string, at: number): boolean {
    const above = this.#above[at] ?? "";
    return above !== "" && cell.length > above.length && cell[above.length] === " " &&
      cell.startsWith(above) &&
      STATISTIC.exec(cell.slice(above.length))?.at(-1) === "";
  }

  /** Whether the row is kept from `batch`, for now or for good. */
  takes(row: string[], line: number, rowsSoFar: number, batch: Batch): boolean {
    if (this.#takes(row, line, rowsSoFar, batch)) return true;
    this.#above = row;
    if (rowsSoFar < ROWS_FOR_PATTERN) this.#learnPattern(row[this.#key]);
    return false;
  }

  #takes(row: string[], line: number, rowsSoFar: number, batch: Batch): boolean {
    const isOdd = this.#isKeyed && isWord(row[this.#key]);
    const at = isOdd ? this.#key : row[0] === "" ? row.findIndex(Boolean) : 0;
    if (this.#isSubtotal(row[at], at)) return this.#leave(row[at], line);
    // The quartiles of pandas' describe().
    if (this.#left.count > 0 && /^\d\d%$/.test(row[at])) return this.#leave(row[at], line);
    const match = startsWithDigit(row[at]) ? null : STATISTIC.exec(row[at]);
    // Among numbers or keys, "Mean score" is a statistic too; among texts it may be anything.
    const isSure = match && (isOdd || this.layout.numeric.includes(at));
    const word = isSure || isOdd || match?.at(-1) === "" ? row[at].trim() : undefined;
    if (word === undefined && this.#held.length === 0) return false;
    if (word && this.layout.width > 1 && !this.#values.has(word)) {
      if (isSure) return this.#leave(word, line);
      const isNew = this.#held.every((held) => held.word !== word);
      if (isNew && (rowsSoFar >= FEWEST_SUMMED || /total/i.test(word))) {
        this.#held.push({ word, row, line });
        return true;
      }
    }
    if (word) this.#values.add(word);
    for (const held of this.#held.splice(0)) {
      this.#values.add(held.word);
      batch.rows.push(held.row);
      batch.lines.push(held.line);
    }
    return false;
  }

  #leave(word: string, line: number): true {
    this.#left.add(line);
    if (this.#words.size < WORDS_NAMED) this.#words.add(word);
    return true;
  }

  report(warnings: string[]): void {
    for (const { word, line } of this.#held) this.#leave(word, line);
    this.#left.report(warnings, `row% of statistics, ${quote([...this.#words])}`);
  }
}
