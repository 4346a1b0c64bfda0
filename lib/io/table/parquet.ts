import { type FileMetaData, parquetMetadataAsync, parquetRead, parquetSchema } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import type { Seekable } from "./bytes.ts";
import { nameOfPath, pathsIn, type RecordBatch, toBatch } from "./records.ts";
import { asUnreadable, HEAD_ROWS, type Origin, type Table } from "./table.ts";

interface Range {
  readonly rowStart: number;
  readonly rowEnd: number;
}

/** A column's values for some rows, as hyparquet hands them over. */
interface Run extends Range {
  readonly columnData: ArrayLike<unknown>;
}

/** Decodes by column, and makes records a batch at a time: a row group can have millions. */
async function* readRecords(
  file: Seekable,
  metadata: FileMetaData,
  columns: string[],
  { rowStart, rowEnd }: Range,
): AsyncIterable<RecordBatch> {
  const runs = new Map(columns.map((name): [string, Run[]] => [name, []]));
  const onChunk = (run: Run & { columnName: string }) => runs.get(run.columnName)?.push(run);
  await parquetRead({ file, metadata, compressors, columns, rowStart, rowEnd, onChunk });
  for (let start = rowStart; start < rowEnd; start += HEAD_ROWS) {
    const end = Math.min(start + HEAD_ROWS, rowEnd);
    const records = Array.from({ length: end - start }, (): Record<string, unknown> => ({}));
    for (const [name, own] of runs) {
      let filled = 0;
      for (const run of own) {
        for (let row = Math.max(start, run.rowStart); row < Math.min(end, run.rowEnd); row++) {
          records[row - start][name] = run.columnData[row - run.rowStart];
          filled++;
        }
      }
      if (filled < records.length) throw new Error(`the column ${name} ends early`);
    }
    yield { records, lines: records.map((_, at) => start + at + 1) };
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
  let metadata: FileMetaData;
  let groups: Range[];
  try {
    metadata = await parquetMetadataAsync(file);
    let end = 0;
    groups = metadata.row_groups
      .map(({ num_rows }) => ({ rowStart: end, rowEnd: end += Number(num_rows) }));
    if (end !== Number(metadata.num_rows)) throw new Error("its row counts disagree");
    const names = parquetSchema(metadata).children.map(({ element }) => element.name);
    const range = { rowStart: 0, rowEnd: Math.min(end, HEAD_ROWS) };
    for await (const batch of readRecords(file, metadata, names, range)) {
      Object.assign(first, batch);
    }
  } catch (error) {
    throw damaged(error);
  }
  const paths = pathsIn(first.records, origin);
  async function* recordsOf(names: string[], group: Range) {
    try {
      yield* readRecords(file, metadata, names, group);
    } catch (error) {
      throw damaged(error);
    }
  }
  return {
    ...origin,
    columns: paths.map(nameOfPath),
    hasHeader: true,
    unit: "row",
    head: toBatch(first, paths),
    async *batches(wanted = [...paths.keys()]) {
      const names = [...new Set(wanted.map((column) => paths[column][0]))];
      for (const group of groups) {
        for await (const batch of recordsOf(names, group)) yield toBatch(batch, paths);
        onRows(group.rowEnd, Number(metadata.num_rows));
      }
    },
  };
}
