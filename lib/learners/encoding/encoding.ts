import { column, type Sample } from "../../core/sample.ts";
import { clamp, sum } from "../../core/statistics.ts";
import type { FeatureRows } from "../feature_rows.ts";
import {
  encodeNumbers,
  fitNumberEncoder,
  type NumberEncoder,
  numberWidth,
} from "./number_encoder.ts";
import {
  checkSize,
  isGapAt,
  LARGEST_CELL,
  type NumberColumn,
  type Table,
  type TermColumn,
} from "./table.ts";
import { encodeTerms, fitTermEncoder, type TermEncoder } from "./term_encoder.ts";

interface Ranges {
  readonly lows: readonly number[];
  readonly spans: readonly number[];
}

/** One column's part of an encoding. */
export type Encoder = (NumberEncoder | TermEncoder) & {
  /** The share of the training rows in which it is missing, where known. */
  readonly gapShare?: number;
};

/** What a model has learnt of turning a table into features: numbers and dates, then terms. */
export interface Encoding {
  readonly columns: readonly Encoder[];
  /** Whether the terms' features are sparse. Otherwise they are few, and written out in full. */
  readonly sparse: boolean;
  /** Where it is given, each feature of numbers and dates becomes (value − low) / span. */
  readonly ranges?: Ranges;
}

/** The most terms of one column that become features. */
const MOST_TERMS = { sparse: 2 ** 18, dense: 500 };

/** Whether an encoder is of categories or text. */
export function isTermEncoder(encoder: NumberEncoder | TermEncoder): encoder is TermEncoder {
  return "terms" in encoder;
}

/** How many features an encoding makes: of numbers and dates, in dense columns, and in all. */
export function widthsOf(
  { columns, sparse }: Encoding,
): Record<"numbers" | "dense" | "all", number> {
  const numbers = sum(columns.map((encoder) => isTermEncoder(encoder) ? 0 : numberWidth(encoder)));
  const all = numbers + sum(columns.filter(isTermEncoder).map(({ terms }) => terms.length));
  return { numbers, dense: sparse ? numbers : all, all };
}

/** Learns an encoding from a table's rows, and from no others. */
export function fitEncoding({ columns, order }: Table, sparse: boolean): Encoding {
  const most = sparse ? MOST_TERMS.sparse : MOST_TERMS.dense;
  const encoders = columns.map((parsed) => {
    let gaps = 0;
    for (const row of order) gaps += Number(isGapAt(parsed, row));
    return Object.assign(
      "values" in parsed ? fitNumberEncoder(parsed, order) : fitTermEncoder(parsed, order, most),
      { gapShare: gaps / order.length },
    );
  });
  return { columns: encoders, sparse };
}

/**
 * The dense encoding for a quantifier that measures distances between rows. Where kinds of column
 * mix, each number is scaled by its training range, to count as much as a category (after Gower).
 */
export function fitDistanceEncoding(table: Table): Encoding {
  const encoding = fitEncoding(table, false);
  if (table.columns.every(({ kind }) => kind === "number")) return encoding;
  const numbers = encode(
    { columns: encoding.columns.filter((encoder) => !isTermEncoder(encoder)), sparse: false },
    { ...table, columns: table.columns.filter((parsed) => "values" in parsed) },
  );
  const [lows, spans]: number[][] = [[], []];
  for (let j = 0; j < numbers.width; j++) {
    const { values } = column(numbers, j);
    const low = values.reduce((least, value) => Math.min(least, value));
    lows.push(low);
    spans.push(values.reduce((most, value) => Math.max(most, value)) - low || 1);
  }
  return { ...encoding, ranges: { lows, spans } };
}

function rescale({ values, rows, width }: Sample, { lows, spans }: Ranges): void {
  for (let row = 0; row < rows; row++) {
    for (let j = 0, at = row * width; j < lows.length; j++, at++) {
      values[at] = clamp((values[at] - lows[j]) / spans[j], -LARGEST_CELL, LARGEST_CELL);
    }
  }
}

/** The features of a table whose columns are the encoding's, in its order. */
export function encode(encoding: Encoding, { columns, order, rows }: Table): FeatureRows {
  const { numbers, dense: width, all } = widthsOf(encoding);
  checkSize(rows, width, "features");
  const values = new Float64Array(rows * width);
  const dense = { values, rows, width, weights: new Float64Array(rows).fill(1), total: rows };
  const parts: [TermEncoder, TermColumn][] = [];
  let first = 0;
  encoding.columns.forEach((encoder, j) => {
    if (isTermEncoder(encoder)) return parts.push([encoder, columns[j] as TermColumn]);
    encodeNumbers(encoder, columns[j] as NumberColumn, order, values, width, first);
    first += numberWidth(encoder);
  });
  if (encoding.ranges) rescale(dense, encoding.ranges);
  if (all === numbers) return dense;
  const sparse = encodeTerms(parts, order);
  if (encoding.sparse) return { ...dense, sparse };
  for (let row = 0; row < rows; row++) {
    for (let at = sparse.starts[row]; at < sparse.starts[row + 1]; at++) {
      values[row * width + numbers + sparse.columns[at]] = sparse.values[at];
    }
  }
  return dense;
}
