import Papa from "papaparse";
import { unreadable } from "../../core/errors.ts";
import { MAX_LINE_LENGTH } from "../limits.ts";
import { tableOf } from "./data_rows.ts";
import { findLayout, isBlank, isValue, type Layout, SNIFFED_ROWS } from "./layout.ts";
import { pairsIn } from "./nesting/parse_literal.ts";
import { checkWidth, type Origin, peek, type Table } from "./table.ts";

interface Parsed {
  rows: string[][];
  /** The index of the first row with a stray quote. */
  badRow?: number;
}

/** A separator that no text has, for files of one column. */
const NONE = "\0";

/** Stands for any run of spaces. */
const SPACES = " ";

/** Of two that fit a file equally, the earlier is less likely to be part of a value. */
const SEPARATORS = ["\t", ";", "|", ",", SPACES];

/** Alone on its line, fastText's label may be the true class or the predicted one: two columns. */
const ONE_PAIR = /^__label__\S+ +\S+$/;

/** A line's words as its fields. */
function spacedRow(cells: string[]): string[] {
  const row = cells.filter(Boolean);
  // NumPy's savetxt writes "# " before its header.
  if (row[0] === "#" && row.length > 1) row.splice(0, 2, `# ${row[1]}`);
  // Weka's column "error" is blank where the prediction is right.
  if (row.length === 4 && /^\d+:./.test(row[1]) && /^\d+:./.test(row[2])) row.splice(3, 0, "");
  if (row.length === 2 && row[0].startsWith("__label__")) return row;
  const first = row.findIndex((cell, at) =>
    at < 4 && (cell.startsWith("__label__") || cell.includes(":")) &&
    pairsIn(row.slice(at).join(" "))
  );
  return first < 0 ? row : [...row.slice(0, first), row.slice(first).join(" ")];
}

/** Each line's fields. On short lines, `split` takes over twice as long. */
function splitLines(text: string, separator: string): string[][] {
  const find = (mark: string, from: number) => {
    const at = text.indexOf(mark, from);
    return at < 0 ? text.length : at;
  };
  const rows: string[][] = [];
  for (let start = 0, next = -1; start <= text.length;) {
    const end = find("\n", start);
    const row: string[] = [];
    if (next < start) next = find(separator, start);
    for (; next < end; next = find(separator, start)) {
      row.push(text.slice(start, next));
      start = next + separator.length;
    }
    row.push(text.slice(start, end));
    rows.push(row);
    start = end + 1;
  }
  return rows;
}

/** The rows, unless some quotes do more than wrap a word. It takes half of Papa's time and memory. */
function splitPlainly(text: string, separator: string): string[][] | undefined {
  const rows = splitLines(text, separator);
  if (!text.includes('"')) return rows;
  for (const row of rows) {
    for (let at = 0; at < row.length; at++) {
      if (row[at][0] !== '"') continue;
      if (row[at].indexOf('"', 1) !== row[at].length - 1) return undefined;
      row[at] = row[at].slice(1, -1);
    }
  }
  return rows;
}

/** Parses the whole rows at the start of the text. */
function parse(text: string, separator: string): Parsed {
  const whole = text.slice(0, text.lastIndexOf("\n") + 1);
  const plain = splitPlainly(whole, separator);
  const { data, errors }: { data: string[][]; errors: { row: number }[] } = plain
    ? { data: plain, errors: [] }
    : Papa.parse(whole, { delimiter: separator, newline: "\n" });
  // The last row is the nothing after the last line end, or else one whose quote is still open.
  data.pop();
  const badRow = errors.find(({ row }) => row < data.length)?.row;
  return { rows: separator === SPACES ? data.map(spacedRow) : data, badRow };
}

/** Whether the rows hold one number each, though a comma may seem to cut it in two. */
function isOneColumn(start: string): boolean {
  const lines = start.split("\n").slice(0, -1).filter((line) => line.trim() !== "");
  if (lines.every((line) => ONE_PAIR.test(line))) return false;
  const first = lines.findIndex(isValue);
  const values = lines.slice(first, first + SNIFFED_ROWS);
  return first >= 0 && !/[,;\t]/.test(lines[first - 1] ?? "") &&
    values.filter(isValue).length >= 0.75 * values.length;
}

function sniff(start: string, given?: string): Layout & { separator: string } {
  const layoutBy = (separator: string) => {
    const parsed = parse(start, separator);
    const rows = parsed.rows.slice(0, SNIFFED_ROWS);
    const layout = findLayout(rows);
    const isEven = rows.every((row) => isBlank(row) || row.length === layout.width);
    // Spaces split any sentence, so they count only where nothing else makes a table.
    const weight = separator !== SPACES ? 1 : isEven || layout.numeric.length > 0 ? 0.5 : 0;
    // A quoted text may hold a table of its own, so a row counts by its lines.
    const lines = rows.reduce((count, row) => count + 1 + lineEndsIn(row), 0);
    const span = parsed.badRow === undefined && rows.length > 0 ? lines / rows.length : 1;
    return { ...layout, separator, merit: layout.fit * weight * span };
  };
  const declared = given ?? /^"?sep=(.)"?\s*\n/i.exec(start)?.[1];
  if (declared) return layoutBy(declared);
  if (isOneColumn(start)) return layoutBy(NONE);
  const splitting = SEPARATORS.filter((separator) => start.includes(separator)).map(layoutBy)
    .filter(({ width, separator, merit }) => width > 1 && (merit > 0 || separator !== SPACES));
  return splitting.sort((a, b) => b.merit - a.merit)[0] ?? layoutBy(NONE);
}

function lineEndsIn(row: readonly string[]): number {
  let count = 0;
  for (const cell of row) {
    for (let at = cell.indexOf("\n"); at >= 0; at = cell.indexOf("\n", at + 1)) count++;
  }
  return count;
}

/** Every row of the file, blank or not, with its line. */
async function* splitRows(pieces: AsyncIterable<string>, separator: string, { name }: Origin) {
  const badQuote = (line: number) =>
    unreadable(name, `line ${line} has a quote that is not closed, or not doubled inside quotes`);
  let line = 1;
  let text = "";
  let unfinished = 0;
  function take() {
    // pandas writes a missing value that is alone on its line as "", to tell it from a blank line.
    if (separator === NONE) text = text.replace(/^""$/gm, "NA");
    const { rows, badRow } = parse(text, separator);
    const firstLine = line;
    const hasQuotes = text.includes('"');
    const lines = rows.map((row) => {
      const start = line;
      line += hasQuotes ? 1 + lineEndsIn(row) : 1;
      return start;
    });
    if (badRow !== undefined) throw badQuote(lines[badRow]);
    let end = hasQuotes ? 0 : text.lastIndexOf("\n") + 1;
    for (let at = firstLine; hasQuotes && at < line; at++) end = text.indexOf("\n", end) + 1;
    text = text.slice(end);
    unfinished = text.length;
    if (unfinished <= MAX_LINE_LENGTH) return { rows, lines };
    throw text.includes("\n")
      ? badQuote(line)
      : unreadable(name, `line ${line} is longer than ${MAX_LINE_LENGTH} characters`);
  }
  for await (const piece of pieces) {
    text += piece;
    // A long row is parsed again only each time that it has doubled, which keeps the time linear.
    if (text.length >= Math.min(2 * unfinished, MAX_LINE_LENGTH + 1)) yield take();
  }
  yield take();
  if (text !== "") throw badQuote(line);
}

/** Opens CSV, TSV and their kin. */
export async function openDelimited(
  pieces: AsyncIterable<string>,
  origin: Origin,
  separator?: string,
): Promise<Table> {
  const { seen, all } = await peek(pieces, (seen) => {
    const start = seen.join("");
    const lines = start.split("\n", SNIFFED_ROWS + 1).length - 1;
    return lines >= (start.length < 2 ** 20 ? SNIFFED_ROWS : 4) || start.length > MAX_LINE_LENGTH;
  });
  const start = seen.join("");
  checkWidth(
    origin,
    Math.max(
      ...SEPARATORS.slice(0, -1).map((mark) => start.split("\n", 1)[0].split(mark).length),
    ),
  );
  origin.heeded.add("separator");
  let layout = sniff(start, separator);
  checkWidth(origin, layout.width);
  if (!layout.header && start.startsWith("0\n")) {
    // pandas heads a lone column with "0", and writes no score without its decimal point.
    const isHeader = /^0\n\d\./.test(start) && !/\n\d\n/.test(start);
    if (isHeader) layout = { ...layout, header: ["0"], start: 1 };
    origin.warnings.push(
      isHeader
        ? 'Line 1 is read as a header; if "0" is a score, put the header "score" above it'
        : 'Line 1 is read as a score of 0; if "0" is a header, rename it "score"',
    );
  }
  return await tableOf(splitRows(all, layout.separator, origin), layout, origin, "line");
}
