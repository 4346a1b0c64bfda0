import { unreadable } from "../../core/errors.ts";
import { anyText, flag, oneOf, optional, type Rule, type Rules } from "../../core/options.ts";
import { type JobOptions, jobRules } from "../../core/progress.ts";
import { MAX_CELLS } from "../limits.ts";
import {
  buffered,
  type Bytes,
  gunzip,
  nameOf,
  openBytes,
  peekBytes,
  type Source,
  startsWith,
} from "./bytes.ts";
import { openDelimited } from "./delimited.ts";
import { jsonKind, openJson } from "./json.ts";
import { type Batch, joinBatches, type Origin, peek, type Table } from "./table.ts";
import { decodeText, isEncoding } from "./text.ts";

/** How to read a file. Everything is worked out from the file unless it is given. */
export interface FileOptions extends JobOptions {
  /** What messages call the file. Default: its path. */
  name?: string;
  /** The encoding of text with no byte-order mark, such as `"shift_jis"`. */
  encoding?: string;
  /** The character between fields; `" "` stands for any run of spaces. */
  separator?: string;
  /** The decimal mark of features, for files in which `1,234` could be either number. */
  decimal?: "." | ",";
  /** Whether a row with a missing value is left out and counted. Default: it is an error. */
  skipMissing?: boolean;
}

/** The rule of an option that names something. */
export const nameRule: Rule<string> = anyText();

/** The rules of {@linkcode FileOptions}. */
export const fileRules: Rules<FileOptions> = {
  name: optional(nameRule),
  encoding: {
    default: undefined,
    expected: 'the name of an encoding, such as "windows-1250"',
    accepts: isEncoding,
  },
  separator: {
    default: undefined,
    expected: "one character other than a quote or a line end",
    accepts: (value) => typeof value === "string" && /^[^"\r\n]$/.test(value),
  },
  decimal: optional(oneOf(".", ",")),
  skipMissing: flag(false),
  ...jobRules,
};

const OTHER_FORMATS = [
  ["PK\x03\x04", "an Excel workbook or a ZIP archive; save the sheet as CSV, or unpack it"],
  ["\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"],
  ["\x28\xb5\x2f\xfd", "compressed with Zstandard; pipe it in through zstdcat"],
  ["BZh91AY", "compressed with bzip2; pipe it in through bzcat"],
  ["\xfd7zXZ", "compressed with xz; pipe it in through xzcat"],
  ["ARROW1", "an Arrow or Feather file; save it as Parquet"],
  ["\x93NUMPY", "a NumPy array; save it as CSV with a header"],
];

async function openFormat(
  bytes: Bytes,
  origin: Origin,
  options: FileOptions,
  onRows: (done: number, total: number) => void,
): Promise<Table> {
  const stored = await peekBytes(bytes.chunks);
  const isGzip = startsWith(stored.start, "\x1f\x8b");
  const { start, all } = isGzip ? await peekBytes(gunzip(stored.all, origin.name)) : stored;
  const other = OTHER_FORMATS.find(([signature]) => startsWith(start, signature));
  if (other) throw unreadable(origin.name, `it is ${other[1]}`);
  if (startsWith(start, "PAR1") && start[4] < 0x20) {
    const { openParquet } = await import("./parquet.ts");
    const file = (isGzip ? undefined : bytes.seekable) ?? await buffered(all, origin.name);
    return await openParquet(file, origin, onRows);
  }
  const text = await peek(
    decodeText(all, origin, options.encoding),
    (seen) => seen.join("").length >= 2 ** 14,
  );
  const kind = jsonKind(text.seen.join(""));
  return await (kind
    ? openJson(text.all, origin, kind)
    : openDelimited(text.all, origin, options.separator));
}

/** Opens a file of any format, told by its content, for as long as `use` takes. */
export async function withTable<T>(
  source: Source,
  options: FileOptions,
  use: (table: Table) => Promise<T>,
): Promise<T> {
  const { signal, onProgress, name = nameOf(source) } = options;
  const report = (stage: string) => (done: number, total?: number) => {
    signal?.throwIfAborted();
    if (total !== undefined) onProgress?.({ stage, done, total });
  };
  const bytes = await openBytes(source, name, report("bytes"));
  try {
    const table = await openFormat(
      bytes,
      { name, notes: [], warnings: [] },
      options,
      report("rows"),
    );
    if (table.head.rows.length === 0) throw unreadable(name, "it has no rows");
    return await use(table);
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    await bytes.close();
  }
}

/** The same table with all its rows in `head`, so that columns are judged by all their values. */
export async function loadWhole(table: Table): Promise<Table> {
  const batches: Batch[] = [];
  let cells = 0;
  for await (const batch of table.batches()) {
    batches.push(batch);
    if ((cells += batch.rows.length * table.columns.length) > MAX_CELLS) {
      throw unreadable(table.name, `a labelled file may have ${MAX_CELLS} cells; take a sample`);
    }
  }
  return {
    ...table,
    head: joinBatches(batches),
    async *batches() {
      yield* batches;
    },
  };
}
