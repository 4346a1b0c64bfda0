// hyparquet believes a page's counts, so one damaged byte can make it write billions of values and
// never return. This walks a column's pages first, and refuses counts that the footer rules out.
import type { ColumnMetaData, SchemaTree } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import type { Seekable } from "../bytes.ts";
import { ByteReader, type Struct } from "./thrift.ts";

/** Writers pad the last bit-packed run to a whole block. */
const PADDING = 1024;

// The numbers of Parquet's page types and encodings.
const DICTIONARY_PAGE = 2;
const DATA_PAGE_V2 = 3;
const RUN_LENGTH = 3;
const DICTIONARY_ENCODINGS: unknown[] = [2, 8];

function expectAtMost(count: unknown, most: number | bigint): number {
  if (typeof count === "number" && count >= 0 && count <= most) return count;
  throw new Error(`a page has a count of ${count}, where ${most} is the most`);
}

/** Walks the runs of Parquet's hybrid of run-length encoding and bit packing. */
function checkRuns(bytes: Uint8Array, bitWidth: number, values: number): void {
  const reader = new ByteReader(bytes);
  for (let seen = 0; seen < values && reader.offset < bytes.length;) {
    const header = reader.varint();
    const [isPacked, length] = [header % 2, Math.floor(header / 2)];
    seen += expectAtMost(isPacked ? 8 * length : length, values + PADDING);
    reader.offset += isPacked ? length * bitWidth : Math.ceil(bitWidth / 8);
  }
}

function unpacked(bytes: Uint8Array, size: number, { codec }: ColumnMetaData): Uint8Array {
  if (codec === "UNCOMPRESSED") return bytes;
  const decompress = compressors[codec];
  if (decompress) return decompress(bytes, size);
  throw new Error(`it is compressed with ${codec}`);
}

function checkDataPage(
  { 1: type, 2: size, 5: first, 8: second }: Struct,
  stored: Uint8Array,
  column: ColumnMetaData,
  maxLevels: readonly number[],
): void {
  const isSecond = type === DATA_PAGE_V2;
  const header = (isSecond ? second : first) as Struct;
  const [values, encoding] = [expectAtMost(header[1], column.num_values), header[isSecond ? 4 : 2]];
  let rest = isSecond ? stored : unpacked(stored, size as number, column);
  for (const [kind, max] of maxLevels.entries()) {
    if (!isSecond && max === 0) continue;
    const [prefix, length] = isSecond
      ? [0, expectAtMost(header[kind ? 5 : 6], rest.length)]
      : [4, new DataView(rest.buffer, rest.byteOffset, rest.length).getUint32(0, true)];
    if (max > 0) checkRuns(rest.subarray(prefix), 32 - Math.clz32(max), values);
    rest = rest.subarray(prefix + length);
  }
  if (encoding !== RUN_LENGTH && !DICTIONARY_ENCODINGS.includes(encoding)) return;
  if (isSecond && header[7] !== false && rest.length > 0) {
    rest = unpacked(rest, size as number - (stored.length - rest.length), column);
  }
  if (encoding === RUN_LENGTH) checkRuns(rest.subarray(4), 1, values);
  else if (rest[0] > 0) checkRuns(rest.subarray(1), expectAtMost(rest[0], 32), values);
}

/** The highest repetition level and definition level of a column. */
function maxLevelsOf(schema: SchemaTree, { path_in_schema }: ColumnMetaData): number[] {
  let node = schema;
  const kinds = path_in_schema.map((name) => {
    node = node.children.find(({ element }) => element.name === name)!;
    return node.element.repetition_type;
  });
  return [kinds.filter((kind) => kind === "REPEATED"), kinds.filter((kind) => kind !== "REQUIRED")]
    .map(({ length }) => length);
}

/** Throws if a page of this column of a row group cannot be right. */
export async function checkPages(
  file: Seekable,
  schema: SchemaTree,
  column: ColumnMetaData,
): Promise<void> {
  const maxLevels = maxLevelsOf(schema, column);
  const start = Number(column.dictionary_page_offset || column.data_page_offset);
  const end = expectAtMost(start + Number(column.total_compressed_size), file.byteLength);
  const reader = new ByteReader(new Uint8Array(await file.slice(expectAtMost(start, end), end)));
  while (reader.offset < reader.bytes.length - 1) {
    const header = reader.struct();
    const { 1: type, 2: size, 3: storedSize, 7: dictionary } = header;
    const stored = reader.take(storedSize as number);
    const bytes = expectAtMost(size, column.total_uncompressed_size);
    if (type !== DICTIONARY_PAGE) checkDataPage(header, stored, column, maxLevels);
    else expectAtMost((dictionary as Struct)[1], 8 * bytes);
  }
}
