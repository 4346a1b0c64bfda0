// What one cell means. A CSV parser may leave every cell a string, so strings are read for the
// numbers, booleans and dates that they spell.

/** Whether a cell holds nothing: null, undefined, NaN, blank text or an invalid date. */
export function isMissing(cell: unknown): boolean {
  if (typeof cell === "string") return cell.trim() === "";
  return cell === null || cell === undefined ||
    Number.isNaN(cell instanceof Date ? cell.getTime() : cell);
}

const MISSING_MARK = /^(?:na|#?n\/a|<na>|nan|nat|null|none|\\n|[-?.])$/i;

/** Whether a cell is missing among numbers or dates. Among categories, "NA" is one more. */
export function isGap(cell: unknown): boolean {
  return isMissing(cell) || typeof cell === "string" && MISSING_MARK.test(cell.trim());
}

const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

/** A cell as a number, where true is 1 and false is 0; NaN if it is none. */
export function numberIn(cell: unknown): number {
  if (typeof cell === "number") return cell;
  if (typeof cell === "boolean" || typeof cell === "bigint") return Number(cell);
  if (typeof cell !== "string") return NaN;
  const text = cell.trim();
  if (DECIMAL.test(text)) return Number(text);
  return /^true$/i.test(text) ? 1 : /^false$/i.test(text) ? 0 : NaN;
}

/** Whether digits start with a zero that no number would have, as postal codes may. */
export function isPaddedCode(cell: unknown): boolean {
  return typeof cell === "string" && /^\s*0\d+\s*$/.test(cell);
}

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[-+]\d\d:?\d\d)?)?$/;

/** A date or its ISO text in milliseconds since 1970; NaN if it is neither. No zone means UTC. */
export function timeIn(cell: unknown): number {
  if (cell instanceof Date) return cell.getTime();
  const parts = typeof cell === "string" ? ISO_DATE.exec(cell.trim()) : null;
  if (!parts) return NaN;
  const [, day, time = "00:00", zone = "Z"] = parts;
  return Date.parse(`${day}T${time}${zone.replace(/(\d\d)(\d\d)/, "$1:$2")}`);
}

/** A cell as text: "" if it is missing, and `undefined` if it is a list or another object. */
export function textIn(cell: unknown): string | undefined {
  if (typeof cell === "string") return cell.trim();
  if (isMissing(cell)) return "";
  if (cell instanceof Date) return cell.toISOString().replace("T00:00:00.000Z", "");
  return cell === Object(cell) ? undefined : String(cell);
}

const BOOLEAN = /^(?:true|false)$/i;
/** pandas writes a column of integers as 1.0, 2.0 once it has a gap. */
const WHOLE_FLOAT = /^(-?\d+)\.0$/;

/** One spelling for a category that tools write in several: True, 7.0, or é as two characters. */
export function categoryName(text: string): string {
  return BOOLEAN.test(text) ? text.toLowerCase() : text.normalize().replace(WHOLE_FLOAT, "$1");
}
