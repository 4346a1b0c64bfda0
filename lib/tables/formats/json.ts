import { unreadable } from "../../core/errors.ts";
import { MAX_LINE_LENGTH, MAX_UNSTREAMED_BYTES } from "../limits.ts";
import { nameOfPath, pathsIn, type RecordBatch, toBatch } from "./records.ts";
import {
  asUnreadable,
  HEAD_ROWS,
  Omissions,
  type Origin,
  peek,
  type Table,
  withHead,
} from "./table.ts";

const COMMENT = /^\s*(#|\/\/|```)/;

function parseJson(text: string, name: string, what: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // Python writes NaN and Infinity bare. As text they get the messages that they get in CSV.
    const quoted = text.replace(/(?<=[:,[]\s?)(NaN|-?Infinity)(?=\s*[,\]}])/g, '"$1"');
    if (quoted !== text) return parseJson(quoted, name, what);
    throw asUnreadable(name, error, `${what} is not valid JSON`);
  }
}

async function* lineRecords(pieces: AsyncIterable<string>, origin: Origin) {
  const comments = new Omissions();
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
      if (COMMENT.test(text)) comments.add(line);
      else if (text.trim() !== "") {
        batch.records.push(parseJson(text, origin.name, `line ${line}`));
        batch.lines.push(line);
      }
      line++;
    }
    yield batch;
  }
  comments.report(origin.notes, "comment line%");
}

async function* arrayRecords(pieces: AsyncIterable<string>, origin: Origin) {
  let text = "";
  for await (const piece of pieces) {
    if ((text += piece).length > MAX_UNSTREAMED_BYTES) {
      const limit = `${MAX_UNSTREAMED_BYTES / 2 ** 20} MiB`;
      throw unreadable(origin.name, `a JSON array may have ${limit}; save it as JSON Lines`);
    }
  }
  const records = parseJson(text, origin.name, "it") as unknown[];
  for (let start = 0; start < records.length; start += HEAD_ROWS) {
    const part = records.slice(start, start + HEAD_ROWS);
    yield { records: part, lines: part.map((_, at) => start + at + 1) };
  }
}

/** Which kind of JSON, if any, starts like this. */
export function jsonKind(start: string): "lines" | "array" | undefined {
  const uncommented = start.split("\n").filter((line) => !COMMENT.test(line)).join("\n");
  if (/^\s*(\{\s*["}]|\[[^\n]*\][ \t]*\n\s*\[)/.test(uncommented)) return "lines";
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
