import {
  type FileMetaData,
  parquetMetadataAsync,
  parquetScan,
  parquetSchema,
  type SchemaTree,
} from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { quote, unreadable } from "../../../core/errors.ts";
import type { Seekable } from "../bytes.ts";
import { checkPages } from "./page_checks.ts";
import { type Spelling, timeSpellings } from "./times.ts";
import { withRankings } from "../nesting/find_pairs.ts";
import { nameOfPath, pathsIn, type RecordBatch, toBatch } from "../nesting/flatten.ts";
import { asUnreadable, HEAD_ROWS, type Interest, type Origin, type Table } from "../table.ts";

type Scan = Awaited<ReturnType<typeof parquetScan>>;

function leavesOf({ path, children }: SchemaTree): string[] {
  return children.length > 0 ? children.flatMap(leavesOf) : [JSON.stringify(path)];
}

/** On a footer that contradicts itself, hyparquet rejects promises that no caller can catch. */
function checkFooter(metadata: FileMetaData): void {
  const leaves = leavesOf(parquetSchema(metadata)).join();
  let rows = 0;
  for (const { columns, num_rows } of metadata.row_groups) {
    const own = columns.map(({ meta_data }) => JSON.stringify(meta_data?.path_in_schema));
    if (own.join() !== leaves) throw new Error("a row group's columns are not the schema's");
    rows += Number(num_rows);
  }
  if (rows !== Number(metadata.num_rows)) throw new Error("its row counts disagree");
}

/** A column with more values or bytes in a row than this is an embedding, a text or an image. */
const BULKY = { values: 16, bytes: 200 };

function isDecodable({ element: { converted_type }, children }: SchemaTree): boolean {
  return converted_type !== "INTERVAL" && converted_type !== "BSON" && children.every(isDecodable);
}

/** The columns that are worth decoding, as far as the footer tells. */
function usefulColumns(metadata: FileMetaData, interest: Interest): string[] {
  const [bulky, named] = [new Set<string>(), new Set<string>()];
  const group = metadata.row_groups.find(({ num_rows }) => num_rows > 0);
  for (const { meta_data } of group?.columns ?? []) {
    const { path_in_schema: path, num_values, total_uncompressed_size: bytes } = meta_data!;
    const rows = Number(group!.num_rows);
    // Statistics and headers outweigh the values of a few rows.
    if (num_values <= BULKY.values * rows && bytes <= BULKY.bytes * (rows + 100)) {
      if (path.length > 1 && interest.includes(nameOfPath(path))) named.add(path[0]);
    } else if (interest.includes(nameOfPath(path))) named.add(path[0]);
    else bulky.add(path[0]);
  }
  return parquetSchema(metadata).children.filter(isDecodable).map(({ element }) => element.name)
    .filter((name) => !bulky.has(name) || named.has(name) || interest.includes(name));
}

/** An open file, and how each of its columns' values are to be taken. */
interface Reader {
  readonly file: Seekable;
  readonly scan: Scan;
  readonly spellings: ReadonlyMap<string, Spelling>;
  readonly inScores: boolean;
}

/** A row group is decoded in up to this many parts, since a million boxed numbers are 30 MB. */
const PARTS = 16;
const FEWEST_PART_ROWS = 2 ** 16;

async function checkGroup(
  { file, scan: { metadata } }: Reader,
  names: readonly string[],
  row: number,
) {
  const schema = parquetSchema(metadata);
  let end = 0;
  const group = metadata.row_groups.find(({ num_rows }) => (end += Number(num_rows)) > row)!;
  for (const { meta_data: column } of group.columns) {
    if (names.includes(column!.path_in_schema[0])) await checkPages(file, schema, column!);
  }
}

/** The records of some rows of one row group. */
async function* readRecords(
  reader: Reader,
  names: readonly string[],
  { rowStart, rowEnd }: Scan["ranges"][number],
): AsyncIterable<RecordBatch> {
  await checkGroup(reader, names, rowStart);
  const step = Math.max(FEWEST_PART_ROWS, Math.ceil((rowEnd - rowStart) / PARTS));
  for (let start = rowStart; start < rowEnd; start += step) {
    yield* readPart(reader, names, start, Math.min(start + step, rowEnd));
  }
}

async function* readPart(
  { scan, spellings, inScores }: Reader,
  names: readonly string[],
  rowStart: number,
  rowEnd: number,
) {
  const columns: ArrayLike<unknown>[] = [];
  for (const column of names) {
    const values = await scan.readColumn({ column, rowStart, rowEnd });
    if (values.length !== rowEnd - rowStart) throw new Error(`the column ${column} ends early`);
    const spelling = spellings.get(column);
    columns.push(spelling ? Array.from(values, spelling) : values);
  }
  for (let start = rowStart; start < rowEnd; start += HEAD_ROWS) {
    const batch: RecordBatch = { records: [], lines: [] };
    for (let row = start; row < Math.min(start + HEAD_ROWS, rowEnd); row++) {
      const record: Record<string, unknown> = {};
      for (let j = 0; j < names.length; j++) record[names[j]] = columns[j][row - rowStart];
      batch.records.push(inScores ? withRankings(record) : record);
      batch.lines.push(row + 1);
    }
    yield batch;
  }
}

/** Opens Parquet, of which it reads the wanted columns only, one row group at a time. */
export async function openParquet(
  file: Seekable,
  origin: Origin,
  interest: Interest,
  onRows: (done: number, total: number) => void,
): Promise<Table> {
  const damaged = (error: unknown) =>
    asUnreadable(origin.name, error, "its Parquet data is damaged, cut off or of an unknown kind");
  const first: RecordBatch = { records: [], lines: [] };
  let reader: Reader;
  let unread: string[];
  try {
    // Its search for geometry columns can loop for ever on a damaged schema.
    const metadata = await parquetMetadataAsync(file, { geoparquet: false });
    checkFooter(metadata);
    const scan = await parquetScan({ file, metadata, compressors, useOffsetIndex: false });
    reader = { file, scan, spellings: timeSpellings(metadata), inScores: interest.inScores };
    const names = usefulColumns(metadata, interest);
    const useful = new Set(names);
    unread = parquetSchema(metadata).children.map(({ element }) => element.name)
      .filter((name) => !useful.has(name));
    for (const { rowStart, rowEnd } of scan.ranges.filter(({ rowStart }) => rowStart < HEAD_ROWS)) {
      const range = { rowStart, rowEnd: Math.min(rowEnd, HEAD_ROWS) };
      for await (const { records, lines } of readRecords(reader, names, range)) {
        first.records.push(...records);
        first.lines.push(...lines);
      }
    }
  } catch (error) {
    throw damaged(error);
  }
  const { scan } = reader;
  const decoded = pathsIn(first.records, origin);
  const paths = [...decoded, ...unread.map((name) => [name])];
  async function* batches(wanted: readonly number[] = [...decoded.keys()]) {
    const lacking = wanted.find((at) => at >= decoded.length);
    if (lacking !== undefined) {
      throw unreadable(origin.name, `the column ${quote(paths[lacking][0])} cannot be decoded`);
    }
    const names = [...new Set(wanted.map((column) => paths[column][0]))];
    try {
      for (const range of scan.ranges) {
        for await (const batch of readRecords(reader, names, range)) {
          yield toBatch(batch, paths, wanted);
          onRows(batch.lines.at(-1)!, Number(scan.metadata.num_rows));
        }
      }
    } catch (error) {
      throw damaged(error);
    }
  }
  const columns = paths.map(nameOfPath);
  return { ...origin, columns, hasHeader: true, unit: "row", head: toBatch(first, paths), batches };
}
