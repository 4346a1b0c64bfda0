import { arrowCells, polarsCells } from "./library_columns.ts";
import { quote, unreadable } from "./errors.ts";

/** One value for each row: an array, a typed array, or a column of Polars, Arquero or Arrow. */
export type Column<Value = unknown> =
  | ArrayLike<Value | bigint>
  | (Iterable<unknown> & { readonly length: number });

/** Whether a value is an array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Whether a value is a list or a data frame's column, which is recognised by its shape. */
export function isColumn(value: unknown): value is Column {
  if (isList(value)) return true;
  if (typeof value !== "object" || value === null || value instanceof String) return false;
  const column = value as Partial<Iterable<unknown> & { length: unknown }>;
  return typeof column.length === "number" && typeof column[Symbol.iterator] === "function";
}

/** Integers as numbers or, if any is too long for that, all as their digits. */
function withoutBigInts(list: ArrayLike<unknown>): unknown[] {
  const values = Array.from(list);
  const asText = values.some((value) =>
    typeof value === "bigint" && !Number.isSafeInteger(Number(value))
  );
  return values.map((value) =>
    typeof value !== "bigint" ? value : asText ? `${value}` : Number(value)
  );
}

function isTemporal(value: unknown): boolean {
  return typeof value === "object" && /^\[object Temporal\./.test({}.toString.call(value));
}

/** A Temporal value as a `Date` if it is a moment, and otherwise as its ISO text. */
function withoutTemporal(value: unknown): unknown {
  if (!isTemporal(value)) return value;
  const { epochMilliseconds } = value as { epochMilliseconds?: number };
  return epochMilliseconds === undefined ? String(value) : new Date(epochMilliseconds);
}

/** A column as a list with no `bigint` or Temporal value in it. A list that is one already is not copied. */
export function toList(column: unknown, argument: string): ArrayLike<unknown> {
  if (!isColumn(column)) throw unreadable(argument, `expected an array, not ${quote(column)}`);
  const list = isList(column) ? column : polarsCells(column, argument) ??
    // Iterating keeps missing values, which an Arrow vector's typed array would turn to 0.
    arrowCells(Array.from(column as Iterable<unknown>), column);
  let first = 0;
  while (first < list.length && (list[first] ?? null) === null) first++;
  if (isTemporal(list[first])) return Array.from(list, withoutTemporal);
  return typeof list[first] === "bigint" ? withoutBigInts(list) : list;
}
