// What the audit needs to know of a planned row, in one word that a spreadsheet leaves alone: it
// would round a column of probabilities, and rewrite the row's own numbers and dates.
import { anyNumberOf, textOf } from "../../tables/formats/cells.ts";
import type { Cell } from "../../tables/formats/table.ts";

/** One row of a plan. */
export interface PlanKey {
  /** The row's number in the test file, from 1. */
  readonly row: number;
  /** Its place in the plan's random order, from 0. */
  readonly place: number;
  /** Its chance of being drawn. */
  readonly probability: number;
  /** The {@linkcode fingerprint} of its cells. */
  readonly cells: number;
  /** The number of rows in the plan. */
  readonly size: number;
  /** The number of rows that the plan was drawn from. */
  readonly rows: number;
  /** Tells the plan from others for the same file. */
  readonly plan: number;
}

/** The format's version. As a letter comes first, no spreadsheet takes a key for a number. */
const PREFIX = "q1";

/** The inverse of the probability is kept in whole parts of this many. */
const PARTS = 2 ** 16;

/** FNV-1a, cut to what six digits of base 36 hold. */
export function hash(text: string): number {
  let value = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) {
    value = Math.imul(value ^ text.charCodeAt(at), 0x01000193);
  }
  return value >>> 1;
}

/** A hash of a row that depends on neither the columns' order nor the spelling of numbers. */
export function fingerprint(cells: readonly Cell[]): number {
  const texts = cells.map((cell) => {
    const value = anyNumberOf(cell);
    return Number.isNaN(value) ? textOf(cell).toLowerCase() : value.toPrecision(12);
  });
  return hash(texts.sort().join("\0"));
}

/** A key as text, which ends in a checksum. */
export function writeKey({ row, place, probability, cells, size, rows, plan }: PlanKey): string {
  const fields = [row, place, Math.round(PARTS / probability), cells, size, rows, plan];
  const body = [PREFIX, ...fields.map((field) => field.toString(36))].join("-");
  return `${body}-${hash(body).toString(36)}`;
}

/** The key in a cell; `undefined` if there is none, or it has been changed. */
export function readKey(cell: Cell): PlanKey | undefined {
  const text = textOf(cell).toLowerCase().replace(/^'/, "").replace(/\p{Pd}/gu, "-");
  const [row, place, weight, cells, size, rows, plan] = text.split("-").slice(1)
    .map((field) => parseInt(field, 36));
  const key = { row, place, probability: PARTS / weight, cells, size, rows, plan };
  return Object.values(key).every(Number.isFinite) && writeKey(key) === text ? key : undefined;
}
