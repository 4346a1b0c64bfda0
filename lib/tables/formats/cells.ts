import type { Cell } from "./table.ts";

/** The sign between a number's whole part and its fraction. */
export type DecimalMark = "." | ",";

const MISSING = /^(|na|n\/a|#n\/a|<na>|-?nan|null|none|nil|\\n|\.|-+|\?|#[a-z/0]+[!?])$/i;
const PLAIN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** How NumPy and PyTorch print one number. */
const WRAPPED = /^(?:np\.(?:float|int)\d+|tensor)\(([^,()]+)(?:, \w+=[^()]*)?\)$/;
const GROUPED = {
  ".": /^[+-]?[1-9]\d{0,2}([, '’]\d{2,3})*[, '’]\d{3}(\.\d*)?$/,
  ",": /^[+-]?[1-9]\d{0,2}([. '’]\d{3})+(,\d*)?$/,
};

/** A cell as text, without the padding and the wrapping that spreadsheets and people add. */
export function textOf(cell: Cell): string {
  const text = String(cell ?? "").trim();
  return (/^=?"(.*)"$/s.exec(text)?.[1] ?? /^'(.*)'$/s.exec(text)?.[1] ?? text).trim().normalize();
}

/** Whether a cell is empty, or says that it has no value in the way of some common tool. */
export function isMissing(cell: Cell): boolean {
  return MISSING.test(textOf(cell));
}

/** Takes percentages, currency signs, thousands, and the minus signs of typesetters and accountants. */
function parseSpelled(cell: string, mark: DecimalMark): number {
  let text = textOf(cell).normalize("NFKC").replace(WRAPPED, "$1").replace(/^'/, "").replace(
    /[−–]/g,
    "-",
  )
    .replace(/\s?\p{Sc}\s?/u, "").replace(/^\((.*)\)$|^(\d.*)-$/s, "-$1$2");
  const isPercent = text.endsWith("%");
  if (isPercent) text = text.slice(0, -1).trimEnd();
  if (GROUPED[mark].test(text)) text = text.replace(mark === "." ? /[, '’]/g : /[. '’]/g, "");
  if (mark === ",") text = text.replace(",", ".");
  if (!PLAIN_NUMBER.test(text)) return NaN;
  const value = isPercent ? fromPercent(Number(text)) : Number(text);
  return Number.isFinite(value) ? value : NaN;
}

/** Moves the decimal point, since dividing by 100 can miss the nearest number and so a bin. */
export function fromPercent(value: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) - 2}`);
}

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** "0." and up to 15 digits, or else NaN. Both terms of the quotient are exact, so it rounds rightly. */
function shortFraction(cell: string): number {
  if (cell.length > 17 || cell.charCodeAt(0) !== 48 || cell.charCodeAt(1) !== 46) return NaN;
  let digits = 0;
  for (let at = 2; at < cell.length; at++) {
    const digit = cell.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return NaN;
    digits = 10 * digits + digit;
  }
  return digits / POWERS_OF_TEN[cell.length - 2];
}

/** A cell's number, or NaN if it has none. */
export function numberOf(cell: Cell, mark: DecimalMark): number {
  if (typeof cell !== "string") return Number.isFinite(cell) ? cell as number : NaN;
  if (mark === ".") {
    const fraction = shortFraction(cell);
    if (fraction >= 0) return fraction;
    const value = +cell;
    // Unary plus also takes blanks, "Infinity" and "0x1f", which the slow way refuses.
    const isPlain = value === 0 ? cell === "0" : !(cell.charCodeAt(1) > 57);
    if (isPlain && value - value === 0 && cell.charCodeAt(0) > 32) return value;
  } else if (/^-?\d+,\d{1,30}$/.test(cell)) return +cell.replace(",", ".");
  return parseSpelled(cell, mark);
}

/** A cell's number under whichever decimal mark gives one; a lone comma is taken as decimal. */
export function anyNumberOf(cell: Cell): number {
  const hasComma = typeof cell === "string" && cell.includes(",");
  const value = numberOf(cell, hasComma ? "," : ".");
  return value === value ? value : numberOf(cell, hasComma ? "." : ",");
}

/** Whether a cell holds a number in any spelling. */
export function isNumeric(cell: Cell): boolean {
  return !Number.isNaN(anyNumberOf(cell));
}

/** A cell's truth value, if it has one. */
export function booleanOf(cell: Cell): boolean | undefined {
  const text = textOf(cell).toLowerCase();
  return text === "true" ? true : text === "false" ? false : undefined;
}
