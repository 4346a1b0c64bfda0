// Tells the rows of data in a text file or a sheet from the lines around and among them.
import { counted, unreadable } from "../../core/errors.ts";
import { isMissing, isNumeric, textOf } from "./cells.ts";
import { filledLength, isBlank, isRule, type Layout } from "./layout.ts";
import { StatisticRows } from "./statistic_rows.ts";
import { type Batch, Omissions, type Origin, setting, type Table, withHead } from "./table.ts";

/** Rows of text as they stand in the file. */
export interface TextRows {
  readonly rows: string[][];
  readonly lines: number[];
}

/** Not "#N/A", which is a value. */
const COMMENT = /^(#$|#.*\s|```)/;

/** What SQL shells print below a result. */
const ROW_COUNT = /^\(\d+ rows?( affected)?\)$/;

function raggedRow(
  { name }: Origin,
  row: readonly string[],
  line: number,
  { header, width, separator }: Layout,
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
  batches: AsyncIterable<TextRows> | Iterable<TextRows>,
  layout: Layout,
  origin: Origin,
): AsyncIterable<Batch> {
  const { header, start, width, numeric } = layout;
  const required = header ? filledLength(header) : width;
  const [titles, blanks, comments, headers, log] = Array.from({ length: 5 }, () => new Omissions());
  const statistics = new StatisticRows(layout);
  const lastName = header?.[required - 1];
  const isHeader = (row: string[]) =>
    row[required - 1] === lastName && row.every((cell, at) => textOf(cell) === header![at]) &&
    !row.every(isNumeric);
  const hasNumbers = (row: string[]) =>
    numeric.every((at) => isNumeric(row[at]) || isMissing(row[at]));
  let [seen, count, lastLine, pendingBlanks] = [0, 0, 0, 0];
  // The fault of the log's first line, should the table go on below it.
  let interruption: Error | undefined;
  for await (const batch of batches) {
    const kept: Batch = { rows: [], lines: [] };
    for (let i = 0; i < batch.rows.length; i++) {
      const row = batch.rows[i];
      const line = batch.lines[i];
      const fits = row.length >= required && (row.length <= width || filledLength(row) <= width);
      if (seen++ < start) {
        if (!isBlank(row) && !(header && seen === start)) titles.add(line);
      } else if (isBlank(row)) pendingBlanks++;
      else if ((!fits || count === 0) && isRule(row)) comments.add(line);
      else if (interruption) {
        if (fits && hasNumbers(row) || log.count > count + 1000) throw interruption;
        log.add(line);
      } else if ((!fits || width === 1) && COMMENT.test(row[0])) comments.add(line);
      else if (width === 1 && row[0][0] === "(" && ROW_COUNT.test(row[0])) log.add(line);
      else if (!fits) {
        interruption = raggedRow(origin, row, line, layout);
        // A row that was cut off or split wrongly must not pass for a log.
        const isProse = /\p{L}/u.test(row.join()) &&
          (pendingBlanks > 0 ? !hasNumbers(row) || row.length < required : /^[=(*]/.test(row[0]));
        if (count === 0 || !isProse) throw interruption;
        log.add(line);
      } else if (header && isHeader(row)) headers.add(line);
      else if (!statistics.takes(row, line, count, kept)) {
        // Blank lines before the first row and after the last stand for no row.
        for (; pendingBlanks > 0; pendingBlanks--) if (lastLine) blanks.add(line - pendingBlanks);
        kept.rows.push(row);
        kept.lines.push(lastLine = line);
        count++;
      }
    }
    yield kept;
  }
  titles.report(origin.notes, "line% above the table");
  blanks.report(origin.notes, "blank line%");
  comments.report(origin.notes, "comment line%");
  headers.report(origin.notes, "repeated header%");
  statistics.report(origin.warnings);
  log.report(origin.warnings, "line% after the table");
}

/** The table that a layout finds in rows of text. */
export async function tableOf(
  batches: AsyncIterable<TextRows> | Iterable<TextRows>,
  layout: Layout,
  origin: Origin,
  unit: Table["unit"],
): Promise<Table> {
  const columns = layout.header ??
    Array.from({ length: layout.width }, (_, at) => `column ${at + 1}`);
  const rows = await withHead(dataRows(batches, layout, origin));
  return { ...origin, columns, hasHeader: layout.header !== undefined, unit, ...rows };
}
