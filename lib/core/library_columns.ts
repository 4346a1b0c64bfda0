// Arrow and Polars keep dates and decimals as integers, and the column's type says what they mean.
import { unreadable } from "./errors.ts";

interface ArrowType {
  readonly typeId?: number;
  readonly scale?: number;
  readonly dictionary?: ArrowType;
}

/** Members of Arrow's `Type` enumeration. */
const ARROW = { decimal: 7, date: 8, timestamp: 10 };

/** The cells of an Arrow vector, with its dates as `Date`s and its decimals as numbers. */
export function arrowCells(cells: ArrayLike<unknown>, vector: unknown): ArrayLike<unknown> {
  const declared: ArrowType | undefined = Object(vector).type;
  const { typeId, scale = 0 } = declared?.dictionary ?? declared ?? {};
  if (typeId === ARROW.date || typeId === ARROW.timestamp) {
    return Array.from(cells, (cell) => typeof cell === "number" ? new Date(cell) : cell);
  }
  if (typeId !== ARROW.decimal) return cells;
  // The text of an Arrow decimal is its digits, with no point.
  return Array.from(cells, (cell) => ArrayBuffer.isView(cell) ? Number(`${cell}e${-scale}`) : cell);
}

interface Series {
  readonly dtype?: { variant?: string; constructor: Record<string, unknown> };
  cast(type: unknown): Series;
  toArray(): unknown[];
}

function seriesCells(series: Series): unknown[] {
  const { variant, constructor: types } = series.dtype!;
  if (variant === "Decimal") return series.cast(types.Float64).toArray();
  const cells = series.toArray();
  // Polars rounds these to doubles, which would merge long identifiers.
  const isRounded = variant === "Int64" &&
    cells.some((cell) => typeof cell === "number" && !Number.isSafeInteger(cell));
  return isRounded ? series.cast(types.String).toArray() : cells;
}

/** The cells of a Polars series; `undefined` for any other column. */
export function polarsCells(column: unknown, argument: string): unknown[] | undefined {
  const series = column as Series;
  if (typeof series.dtype?.variant !== "string" || typeof series.cast !== "function") return;
  try {
    return seriesCells(series);
  } catch (error) {
    throw unreadable(argument, `Polars cannot give its values: ${(error as Error).message}`);
  }
}
