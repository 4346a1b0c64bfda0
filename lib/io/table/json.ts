import { unreadable } from "../../core/errors.ts";
import { MAX_LINE_LENGTH, MAX_UNSTREAMED_BYTES } from "../limits.ts";
import { nameOfPath, pathsIn, type RecordBatch, toBatch } from "./records.ts";
import { asUnreadable, HEAD_ROWS, type Origin, peek, type Table, withHead } from "./table.ts";

function parseJson(text: string, { name }: Origin, what: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw asUnreadable(name, error, `${what} is not valid JSON`);
  }
}

async function* lineRecords(pieces: AsyncIterable<string>, origin: Origin) {
  let line = 1;
  let unfinished = "";
  for await (const piece of pieces) {
    const texts = piece.split("\n");
    texts[0] = unfinished + texts[0];
    if (texts[0].length > MAX_LINE_LENGTH) {
      throw unreadable(origin.name, `line ${line} is longer than ${MAX_LINE_LENGTH} characters`);
    }
    unfinished = texts.pop()!;
    const batch: RecordBatch = { records: [], lines: [] };
    for (const text of texts) {
      if (text.trim() !== "") {
        batch.records.push(parseJson(text, origin, `line ${line}`));
        batch.lines.push(line);
      }
      line++;
    }
    yield batch;
  }
}

async function* arrayRecords(pieces: AsyncIterable<string>, origin: Origin) {
  let text = "";
  for await (const piece of pieces) {
    if ((text += piece).length > MAX_UNSTREAMED_BYTES) {
      const limit = `${MAX_UNSTREAMED_BYTES / 2 ** 20} MiB`;
      throw unreadable(origin.name, `a JSON array may have ${limit}; save it as JSON Lines`);
    }
  }
  const records = parseJson(text, origin, "it") as unknown[];
  for (let start = 0; start < records.length; start += HEAD_ROWS) {
    const part = records.slice(start, start + HEAD_ROWS);
    yield { records: part, lines: part.map((_, at) => start + at + 1) };
  }
}

/** Which kind of JSON, if any, starts like this. */
export function jsonKind(start: string): "lines" | "array" | undefined {
  if (/^\s*(\{\s*["}]|\[[^\n]*\][ \t]*\n\s*\[)/.test(start)) return "lines";
  if (/^\s*\[\s*[\d{[\]]/.test(start)) return "array";
}

/** Opens JSON Lines, or one JSON array of records. */
export async function openJson(
  pieces: AsyncIterable<string>,
  origin: Origin,
  kind: "lines" | "array",
): Promise<Table> {
  const recordsIn = (batches: readonly RecordBatch[]) => batches.flatMap(({ records }) => records);
  const { seen, all } = await peek(
    (kind === "lines" ? lineRecords : arrayRecords)(pieces, origin),
    (seen) => recordsIn(seen).length >= (seen.length < 256 ? HEAD_ROWS : 1),
  );
  const paths = pathsIn(recordsIn(seen), origin);
  async function* batches() {
    for await (const batch of all) yield toBatch(batch, paths);
  }
  return {
    ...origin,
    columns: paths.map(nameOfPath),
    hasHeader: paths.some((path) => path.length > 0),
    unit: kind === "lines" ? "line" : "row",
    ...await withHead(batches()),
  };
}
