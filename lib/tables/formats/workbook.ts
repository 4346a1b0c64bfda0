import readWorkbook from "read-excel-file/universal";
import { quote, unreadable } from "../../core/errors.ts";
import { MAX_UNSTREAMED_BYTES } from "../limits.ts";
import { tableOf } from "./data_rows.ts";
import { findLayout, isBlank, SNIFFED_ROWS } from "./layout.ts";
import { cellAt } from "./nesting/flatten.ts";
import { asUnreadable, checkWidth, type Origin, setting, type Table } from "./table.ts";

/** The size of a ZIP archive's files once unpacked, as its central directory gives it. */
function unpackedSize(archive: ArrayBuffer): number {
  const view = new DataView(archive);
  let end = view.byteLength - 22;
  while (view.getUint32(end, true) !== 0x06054b50) end--;
  let total = 0;
  for (let at = view.getUint32(end + 16, true); view.getUint32(at, true) === 0x02014b50;) {
    total += view.getUint32(at + 24, true);
    at += [28, 30, 32].reduce((length, field) => length + view.getUint16(at + field, true), 46);
  }
  return total;
}

async function sheetsIn(archive: ArrayBuffer, { name }: Origin) {
  try {
    if (unpackedSize(archive) <= MAX_UNSTREAMED_BYTES) return await readWorkbook(archive);
  } catch (error) {
    const cause = "it is a ZIP archive, and no sound .xlsx workbook";
    throw asUnreadable(name, error, `${cause}; save the sheet as CSV, or unpack it`);
  }
  const limit = `${MAX_UNSTREAMED_BYTES / 2 ** 20} MiB`;
  throw unreadable(name, `a workbook may unpack to ${limit}; save the sheet as CSV`);
}

/** A sheet's rows are all of one length, so a remark below the table would pass for a row with gaps. */
function shortenFootnotes(rows: string[][]): void {
  const blank = rows.findLastIndex(isBlank);
  const below = rows.slice(blank + 1).map((row) => row.filter(Boolean));
  const areRemarks = below.every(([first, second]) => !second && /\p{L}.* /u.test(first));
  if (blank >= below.length && areRemarks) rows.splice(blank + 1, below.length, ...below);
}

/** Opens one sheet of an .xlsx workbook: the named one, or else the longest. */
export async function openWorkbook(
  archive: ArrayBuffer,
  origin: Origin,
  wanted?: string,
): Promise<Table> {
  const sheets = (await sheetsIn(archive, origin)).filter(({ data }) => data.length > 0);
  origin.heeded.add("sheet");
  const names = sheets.map(({ sheet }) => sheet);
  const chosen = sheets.find(({ sheet }) => sheet.toLowerCase() === wanted?.toLowerCase()) ??
    (wanted === undefined
      ? sheets.toSorted((a, b) => b.data.length - a.data.length)[0]
      : undefined);
  if (!chosen) {
    const cause = `it has no sheet ${quote(wanted)}, only ${quote(names)}`;
    throw unreadable(origin.name, sheets.length > 0 ? cause : "it has no rows");
  }
  if (wanted === undefined && sheets.length > 1) {
    const cure = `${setting("sheet")} names another`;
    origin.warnings.push(
      `Read ${quote(chosen.sheet)}, the longest of the sheets ${quote(names)}; ${cure}`,
    );
  } else if (wanted !== undefined) origin.notes.push(`Read the sheet ${quote(chosen.sheet)}`);
  checkWidth(origin, chosen.data[0].length);
  const rows = chosen.data.map((row) => row.map((cell) => String(cellAt(cell, []) ?? "")));
  shortenFootnotes(rows);
  const layout = findLayout(rows.slice(0, SNIFFED_ROWS));
  return await tableOf([{ rows, lines: rows.map((_, at) => at + 1) }], layout, origin, "row");
}
