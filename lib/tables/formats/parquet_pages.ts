// hyparquet believes a page's counts, so one damaged byte can make it write billions of values and
// never return. This walks a column's pages first, and refuses counts that the footer rules out.
import type { ColumnMetaData, DataReader, FileMetaData } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import {
  getMaxDefinitionLevel,
  getMaxRepetitionLevel,
  getSchemaPath,
} from "hyparquet/src/schema.js";
import { readVarInt } from "hyparquet/src/thrift.js";
import { compressors } from "hyparquet-compressors";
import type { Seekable } from "./bytes.ts";

/** Writers pad the last bit-packed run to a whole block. */
const PADDING = 1024;

function expectAtMost(count: number | undefined, most: number | bigint): number {
  if (count !== undefined && count >= 0 && count <= most) return count;
  throw new Error(`a page has a count of ${count}, where ${most} is the most`);
}

function readerOf(bytes: Uint8Array): DataReader {
  return { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
}

/** Walks the runs of Parquet's hybrid of run-length encoding and bit packing. */
function checkRuns(bytes: Uint8Array, bitWidth: number, values: number): void {
  const reader = readerOf(bytes);
  for (let seen = 0; seen < values && reader.offset < bytes.length;) {
    const header = readVarInt(reader);
    const [isPacked, length] = [header & 1, header >>> 1];
    seen += expectAtMost(isPacked ? 8 * length : length, values + PADDING);
    reader.offset += isPacked ? length * bitWidth : Math.ceil(bitWidth / 8);
  }
}

function checkDataPage(
  header: ReturnType<typeof parquetHeader>,
  stored: Uint8Array,
  { codec, num_values }: ColumnMetaData,
  maxLevels: readonly number[],
): void {
  const second = header.data_page_header_v2;
  const { encoding, num_values: count } = second ?? header.data_page_header!;
  const values = expectAtMost(count, num_values);
  const unpack = (bytes: Uint8Array, size: number) =>
    decompressPage(bytes, size, codec, compressors);
  let rest = second ? stored : unpack(stored, header.uncompressed_page_size);
  for (const [kind, max] of maxLevels.entries()) {
    if (!second && max === 0) continue;
    const [prefix, length] = second
      ? [0, kind ? second.definition_levels_byte_length : second.repetition_levels_byte_length]
      : [4, readerOf(rest).view.getUint32(0, true)];
    if (max > 0) checkRuns(rest.subarray(prefix), 32 - Math.clz32(max), values);
    rest = rest.subarray(prefix + length);
  }
  if (encoding !== "RLE" && !encoding.endsWith("DICTIONARY")) return;
  if (second && second.is_compressed !== false && rest.length > 0) {
    rest = unpack(rest, header.uncompressed_page_size - (stored.length - rest.length));
  }
  if (encoding === "RLE") checkRuns(rest.subarray(4), 1, values);
  else if (rest[0] > 0) checkRuns(rest.subarray(1), expectAtMost(rest[0], 32), values);
}

/** Throws if a page of this column of a row group cannot be right. */
export async function checkPages(
  file: Seekable,
  { schema }: FileMetaData,
  column: ColumnMetaData,
): Promise<void> {
  const path = getSchemaPath(schema, column.path_in_schema);
  const maxLevels = [getMaxRepetitionLevel(path), getMaxDefinitionLevel(path)];
  const start = Number(column.dictionary_page_offset || column.data_page_offset);
  const end = expectAtMost(start + Number(column.total_compressed_size), file.byteLength);
  const bytes = new Uint8Array(await file.slice(expectAtMost(start, end), end));
  for (const reader = readerOf(bytes); reader.offset < bytes.length - 1;) {
    const header = parquetHeader(reader);
    const size = expectAtMost(header.compressed_page_size, bytes.length - reader.offset);
    const stored = bytes.subarray(reader.offset, reader.offset += size);
    expectAtMost(header.uncompressed_page_size, column.total_uncompressed_size);
    if (header.type !== "DICTIONARY_PAGE") checkDataPage(header, stored, column, maxLevels);
    else expectAtMost(header.dictionary_page_header?.num_values, 8 * header.uncompressed_page_size);
  }
}
