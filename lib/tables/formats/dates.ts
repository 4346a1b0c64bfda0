// Dates as spreadsheets write them, such as 30.01.2026 and 1/30/26 14:05, brought to ISO form.
import { timeIn } from "../../learners/encoding/cells.ts";
import { textOf } from "./cells.ts";
import type { Cell } from "./table.ts";

const LOCAL_DATE =
  /^(\d{4}|\d\d?)([./-])(\d\d?)\2(\d{4}|\d\d?)(?:,? +(\d\d?)(:\d\d(?::\d\d)?)(?: ?([ap])m)?)?$/i;

/** Two-digit years from this one on are of the last century, as in POSIX. */
const FIRST_OLD_YEAR = 69;

const padded = (part: string | number) => String(part).padStart(2, "0");

/** Whether the day comes before the month, if some cell's form or numbers prove it. */
export function provenDayFirst(cells: Iterable<Cell>): boolean | undefined {
  for (const cell of cells) {
    const [, first, mark, second] = LOCAL_DATE.exec(textOf(cell)) ?? [];
    if (first === undefined || first.length === 4) continue;
    if (+second > 12) return false;
    if (+first > 12 || mark === ".") return true;
  }
}

/** A cell's date in ISO form; `undefined` if it has none, or the order is needed and not known. */
export function isoDateOf(cell: Cell, dayFirst?: boolean): string | undefined {
  const text = textOf(cell);
  if (!Number.isNaN(timeIn(text))) return text;
  const [, first, , second, third, hour, minutes, half] = LOCAL_DATE.exec(text) ?? [];
  if (first === undefined) return undefined;
  const isYearFirst = first.length === 4;
  if (!isYearFirst && (dayFirst === undefined || third.length === 1)) return undefined;
  const [year, month, day] = isYearFirst
    ? [first, second, third]
    : dayFirst
    ? [third, second, first]
    : [third, first, second];
  const century = year.length === 4 ? "" : +year < FIRST_OLD_YEAR ? "20" : "19";
  const hours = half ? +hour % 12 + (half.toLowerCase() === "p" ? 12 : 0) : hour;
  const iso = `${century}${year}-${padded(month)}-${padded(day)}` +
    (hour ? `T${padded(hours)}${minutes}` : "");
  return Number.isNaN(timeIn(iso)) ? undefined : iso;
}
