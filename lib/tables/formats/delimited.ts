import Papa from "papaparse";
import { counted, unreadable } from "../../core/errors.ts";
import { MAX_LINE_LENGTH } from "../limits.ts";
import { isNumeric, textOf } from "./cells.ts";
import { filledLength, findLayout, isBlank, type Layout } from "./layout.ts";
import {
  type Batch,
  checkWidth,
  Omissions,
  type Origin,
  peek,
  setting,
  type Table,
  withHead,
} from "./table.ts";

interface Parsed {
  data: string[][];
  errors: { row: number }[];
  meta: { cursor: number };
}

/** A separator that no text has, for files of one column. */
const NONE = "\0";

/** Stands for any run of spaces. */
const SPACES = " ";

/** Of two that fit a file equally, the earlier is less likely to be part of a value. */
const SEPARATORS = ["\t", ";", "|", ",", SPACES];

/** Not "#N/A", which is a value. */
const COMMENT = /^(#$|#.*\s|```)/;

const SNIFFED_ROWS = 200;

/** Parses the whole rows at the start of the text; `meta.cursor` says where they end. */
function parse(text: string, separator: string): Parsed {
  const parsed: Parsed = new Papa.Parser({ delimiter: separator, newline: "\n" })
    .parse(text, 0, true);
  if (separator === SPACES) parsed.data = parsed.data.map((row) => row.filter(Boolean));
  return parsed;
}

/** Whether the rows hold one number each, though a comma may seem to cut it in two. */
function isOneColumn(start: string): boolean {
  const lines = start.split("\n").slice(0, -1).filter((line) => line.trim() !== "");
  const first = lines.findIndex(isNumeric);
  const values = lines.slice(first, first + SNIFFED_ROWS);
  return first >= 0 && !/[,;\t]/.test(lines[first - 1] ?? "") &&
    values.filter(isNumeric).length >= 0.75 * values.length;
}

function sniff(start: string, given?: string): Layout & { separator: string } {
  const layoutBy = (separator: string) => ({
    separator,
    ...findLayout(parse(start, separator).data.slice(0, SNIFFED_ROWS)),
  });
  const declared = given ?? /^"?sep=(.)"?\s*\n/i.exec(start)?.[1];
  if (declared) return layoutBy(declared);
  if (isOneColumn(start)) return layoutBy(NONE);
  const present = SEPARATORS.filter((separator) => start.includes(separator));
  const splitting = present.map(layoutBy).filter(({ width }) => width > 1);
  // Spaces split any sentence, so they count only where nothing else makes a table.
  const merit = ({ separator, fit }: Layout & { separator: string }) =>
    separator === SPACES ? fit / 2 : fit;
  return splitting.sort((a, b) => merit(b) - merit(a))[0] ?? layoutBy(NONE);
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
    const { data: rows, errors, meta } = parse(text, separator);
    const hasQuotes = text.includes('"');
    const lines = rows.map((row) => {
      const start = line;
      line += hasQuotes ? 1 + lineEndsIn(row) : 1;
      return start;
    });
    if (errors.length > 0 && errors[0].row < rows.length) throw badQuote(lines[errors[0].row]);
    text = text.slice(meta.cursor);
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

function raggedRow(
  { name }: Origin,
  row: readonly string[],
  line: number,
  { header, width, separator }: Layout & { separator: string },
): Error {
  const others = header ? "the header has" : "the other rows have";
  const hint = row.length > width && separator === ","
    ? "; a value with a comma in it needs quotes"
    : row.length === 1 && /[,;\t|]/.test(row[0])
    ? `; ${setting("separator")} names the separator`
    : "";
  const fields = counted(row.length, "field");
  return unreadable(name, `line ${line} has ${fields}, but ${others} ${width}${hint}`);
}

/** The rows of data, each of the header's width. */
async function* dataRows(
  batches: AsyncIterable<{ rows: string[][]; lines: number[] }>,
  layout: Layout & { separator: string },
  origin: Origin,
): AsyncIterable<Batch> {
  const { header, start, width } = layout;
  const required = header ? filledLength(header) : width;
  const [titles, blanks, comments, headers] = Array.from({ length: 4 }, () => new Omissions());
  const lastName = header?.[required - 1];
  const isHeader = (row: string[]) =>
    row[required - 1] === lastName && row.every((cell, at) => textOf(cell) === header![at]) &&
    !row.every(isNumeric);
  let seen = 0;
  let lastLine = 0;
  let pendingBlanks = 0;
  for await (const batch of batches) {
    const kept: Batch = { rows: [], lines: [] };
    for (let i = 0; i < batch.rows.length; i++) {
      const row = batch.rows[i];
      const line = batch.lines[i];
      const fits = row.length >= required && (row.length <= width || filledLength(row) <= width);
      if (seen++ < start) {
        if (!isBlank(row) && !(header && seen === start)) titles.add(line);
      } else if (isBlank(row)) pendingBlanks++;
      else if ((!fits || width === 1) && COMMENT.test(row[0])) comments.add(line);
      else if (!fits) throw raggedRow(origin, row, line, layout);
      else if (header && isHeader(row)) headers.add(line);
      else {
        // Blank lines before the first row and after the last stand for no row.
        for (; pendingBlanks > 0; pendingBlanks--) if (lastLine) blanks.add(line - pendingBlanks);
        kept.rows.push(row);
        kept.lines.push(lastLine = line);
      }
    }
    yield kept;
  }
  titles.report(origin.notes, "line% above the table");
  blanks.report(origin.notes, "blank line%");
  comments.report(origin.notes, "comment line%");
  headers.report(origin.notes, "repeated header%");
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
  const layout = sniff(start, separator);
  checkWidth(origin, layout.width);
  if (!layout.header && start.startsWith("0\n")) {
    origin.warnings.push('Line 1 is read as a score of 0; if "0" is a header, rename it "score"');
  }
  const columns = layout.header ??
    Array.from({ length: layout.width }, (_, at) => `column ${at + 1}`);
  const rows = await withHead(dataRows(splitRows(all, layout.separator, origin), layout, origin));
  return { ...origin, columns, hasHeader: layout.header !== undefined, unit: "line", ...rows };
}
