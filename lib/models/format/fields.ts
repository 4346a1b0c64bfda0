// Checked access to the parsed JSON of a saved model. Each function is given the field's path.
import { QuantifyError, quote } from "../../core/errors.ts";

/** The error for a field that holds something other than it should. */
export function badField(path: string, expected: string, value: unknown): QuantifyError {
  return new QuantifyError(`${path} must be ${expected}, not ${quote(value)}`);
}

/** A JSON object. */
export function readObject(value: unknown, path: string): Record<string, unknown> {
  if (typeof value === "object" && value && !Array.isArray(value)) {
    return value as Record<string, unknown>;
  }
  throw badField(path, "an object", value);
}

/** A list of the given length, or of any, with each item read by `readItem`. */
export function readList<Item>(
  value: unknown,
  path: string,
  readItem: (item: unknown, path: string) => Item,
  length?: number,
): Item[] {
  return listOfLength(value, path, length).map((item, i) => readItem(item, `${path}[${i}]`));
}

function listOfLength(value: unknown, path: string, length?: number): unknown[] {
  if (Array.isArray(value) && value.length === (length ?? value.length)) return value;
  throw badField(path, length === undefined ? "a list" : `a list of ${length}`, value);
}

/** A string. */
export function readText(value: unknown, path: string): string {
  if (typeof value === "string") return value;
  throw badField(path, "a string", value);
}

/** True or false. */
export function readFlag(value: unknown, path: string): boolean {
  if (typeof value === "boolean") return value;
  throw badField(path, "true or false", value);
}

/** The numbers that a field may hold. Default: all finite ones. */
export interface Range {
  readonly min?: number;
  readonly max?: number;
  readonly whole?: boolean;
}

function isIn(value: unknown, { min = -Infinity, max = Infinity, whole }: Range): value is number {
  const isNumber = whole ? Number.isInteger(value) : Number.isFinite(value);
  return isNumber && min <= (value as number) && (value as number) <= max;
}

/** A number in the range. */
export function readNumber(value: unknown, path: string, range: Range): number {
  if (isIn(value, range)) return value;
  const { min, max, whole } = range;
  const bounds = `${min === undefined ? "" : ` from ${min}`}${
    max === undefined ? "" : ` to ${max}`
  }`;
  throw badField(path, `a ${whole ? "whole" : "finite"} number${bounds}`, value);
}

/** A list of numbers in the range, of the given length or of any. */
export function readNumbers(value: unknown, path: string, range: Range, length?: number): number[] {
  const list = listOfLength(value, path, length);
  const bad = list.findIndex((item) => !isIn(item, range));
  if (bad >= 0) readNumber(list[bad], `${path}[${bad}]`, range);
  return list as number[];
}

const DEEPEST = 64;

/** Whether JSON holds the value as it is, at a depth that no recursion over it need fear. */
export function isPlainJson(value: unknown, depth = 0): boolean {
  if (typeof value !== "object" || value === null) {
    return value === null || typeof value === "string" || typeof value === "boolean" ||
      Number.isFinite(value);
  }
  if (depth >= DEEPEST) return false;
  if (Array.isArray(value)) return value.findIndex((item) => !isPlainJson(item, depth + 1)) < 0;
  return [Object.prototype, null].includes(Object.getPrototypeOf(value)) &&
    Object.values(value).every((item) => item === undefined || isPlainJson(item, depth + 1));
}
