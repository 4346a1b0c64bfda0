import {
  type FileMetaData,
  parquetMetadataAsync,
  parquetScan,
  parquetSchema,
  type SchemaTree,
} from "hyparquet";
import { compressors } from "hyparquet-compressors";
import type { Seekable } from "./bytes.ts";
import { checkPages } from "./parquet_pages.ts";
import { nameOfPath, pathsIn, type RecordBatch, toBatch } from "./records.ts";
import { asUnreadable, HEAD_ROWS, type Origin, type Table } from "./table.ts";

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

/** A row group is decoded in up to this many parts, since a million boxed numbers are 30 MB. */
const PARTS = 16;
const FEWEST_PART_ROWS = 2 ** 16;

async function checkGroup(
  file: Seekable,
  { metadata }: Scan,
  names: readonly string[],
  row: number,
) {
  let end = 0;
  const group = metadata.row_groups.find(({ num_rows }) => (end += Number(num_rows)) > row)!;
  for (const { meta_data: column } of group.columns) {
    if (names.includes(column!.path_in_schema[0])) await checkPages(file, metadata, column!);
  }
}

/** The records of some rows of one row group. */
async function* readRecords(
  file: Seekable,
  scan: Scan,
  names: readonly string[],
  { rowStart, rowEnd }: Scan["ranges"][number],
): AsyncIterable<RecordBatch> {
  await checkGroup(file, scan, names, rowStart);
  const step = Math.max(FEWEST_PART_ROWS, Math.ceil((rowEnd - rowStart) / PARTS));
  for (let start = rowStart; start < rowEnd; start += step) {
    yield* readPart(scan, names, start, Math.min(start + step, rowEnd));
  }
}

async function* readPart(scan: Scan, names: readonly string[], rowStart: number, rowEnd: number) {
  const columns: ArrayLike<unknown>[] = [];
  for (const column of names) {
    const values = await scan.readColumn({ column, rowStart, rowEnd });
    if (values.length !== rowEnd - rowStart) throw new Error(`the column ${column} ends early`);
    columns.push(values);
  }
  for (let start = rowStart; start < rowEnd; start += HEAD_ROWS) {
    const batch: RecordBatch = { records: [], lines: [] };
    for (let row = start; row < Math.min(start + HEAD_ROWS, rowEnd); row++) {
      const record: Record<string, unknown> = {};
      for (let j = 0; j < names.length; j++) record[names[j]] = columns[j][row - rowStart];
      batch.records.push(record);
      batch.lines.push(row + 1);
    }
    yield batch;
  }
}

/** Opens Parquet, of which it reads the wanted columns only, one row group at a time. */
export async function openParquet(
  file: Seekable,
  origin: Origin,
  onRows: (done: number, total: number) => void,
): Promise<Table> {
  const damaged = (error: unknown) =>
    asUnreadable(origin.name, error, "its Parquet data is damaged, cut off or of an unknown kind");
  const first: RecordBatch = { records: [], lines: [] };
  let scan: Scan;
  try {
    // Its search for geometry columns can loop for ever on a damaged schema.
    const metadata = await parquetMetadataAsync(file, { geoparquet: false });
    checkFooter(metadata);
    scan = await parquetScan({ file, metadata, compressors, useOffsetIndex: false });
    const names = parquetSchema(metadata).children.map(({ element }) => element.name);
    for (const { rowStart, rowEnd } of scan.ranges.filter(({ rowStart }) => rowStart < HEAD_ROWS)) {
      const range = { rowStart, rowEnd: Math.min(rowEnd, HEAD_ROWS) };
      for await (const { records, lines } of readRecords(file, scan, names, range)) {
        first.records.push(...records);
        first.lines.push(...lines);
      }
    }
  } catch (error) {
    throw damaged(error);
  }
  const paths = pathsIn(first.records, origin);
  async function* batches(wanted: readonly number[] = [...paths.keys()]) {
    const names = [...new Set(wanted.map((column) => paths[column][0]))];
    try {
      for (const range of scan.ranges) {
        for await (const batch of readRecords(file, scan, names, range)) {
          yield toBatch(batch, paths);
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
