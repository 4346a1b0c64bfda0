import { unreadable } from "../../core/errors.ts";
import { MAX_LINE_LENGTH, MAX_UNSTREAMED_BYTES } from "../limits.ts";
import { isBatchAnswer, recordsOf } from "./json_orients.ts";
import { withRankings } from "./nesting/find_pairs.ts";
import { parseLiteral } from "./nesting/parse_literal.ts";
import { nameOfPath, pathsIn, type RecordBatch, toBatch } from "./nesting/flatten.ts";
import {
  asUnreadable,
  HEAD_ROWS,
  type Interest,
  Omissions,
  type Origin,
  peek,
  type Table,
} from "./table.ts";

const COMMENT = /^\s*(#|\/\/|```)/;

/** Python prints its dictionaries with single quotes. */
const PYTHON_DICT = /^\s*\[*\{'/;

const LONG_INTEGER = /[:,[]\s*-?\d{16}/;

/** JSON.parse would round an id of 16 digits or more, and so make one of several. Text is kept whole. */
function quoteLongIntegers(text: string): string {
  if (!LONG_INTEGER.test(text) || PYTHON_DICT.test(text)) return text;
  return text.replace(
    /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g,
    (token) => /^-?\d{16,}$/.test(token) && !Number.isSafeInteger(+token) ? `"${token}"` : token,
  );
}

function parseJson(text: string, name: string, what: string): unknown {
  try {
    return JSON.parse(quoteLongIntegers(text));
  } catch (error) {
    // Python writes NaN and Infinity bare. As text they get the messages that they get in CSV.
    const quoted = text.replace(/(?<=[:,[]\s?)(NaN|-?Infinity)(?=\s*[,\]}])/g, '"$1"');
    if (quoted !== text) return parseJson(quoted, name, what);
    const printed = PYTHON_DICT.test(text) ? parseLiteral(text) : undefined;
    if (printed !== undefined) return printed;
    throw asUnreadable(name, error, `${what} is not valid JSON`);
  }
}

async function* lineRecords(pieces: AsyncIterable<string>, origin: Origin) {
  const comments = new Omissions();
  let line = 1;
  let unfinished = "";
  let holdsBatches: boolean | undefined;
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
        const record = parseJson(text, origin.name, `line ${line}`);
        holdsBatches ??= isBatchAnswer(record);
        for (const own of holdsBatches ? [Object(record).predictions].flat() : [record]) {
          batch.records.push(own);
          batch.lines.push(line);
        }
      }
      line++;
    }
    yield batch;
  }
  comments.report(origin.notes, "comment line%");
}

async function* documentRecords(pieces: AsyncIterable<string>, origin: Origin, inScores: boolean) {
  let text = "";
  for await (const piece of pieces) {
    if ((text += piece).length > MAX_UNSTREAMED_BYTES) {
      const limit = `${MAX_UNSTREAMED_BYTES / 2 ** 20} MiB`;
      throw unreadable(origin.name, `one JSON value may have ${limit}; save it as JSON Lines`);
    }
  }
  // Indented objects may follow each other, as jq prints them.
  const joined = text.replace(/^\}\s*^\{/gm, "},{");
  const bare = joined.replace(/^(#|\/\/|```).*/gm, "");
  const records = recordsOf(
    parseJson(joined === text ? bare : `[${bare}]`, origin.name, "it"),
    inScores,
  );
  for (let start = 0; start < records.length; start += HEAD_ROWS) {
    const part = records.slice(start, start + HEAD_ROWS);
    yield { records: part, lines: part.map((_, at) => start + at + 1) };
  }
}

const uncommented = (text: string) =>
  text.split("\n").filter((line) => !COMMENT.test(line)).join("\n").trimStart();

/** Whether JSON starts like this. */
export function isJson(start: string): boolean {
  return /^(\{\s*["'}]|\[\s*([-\d{[\]"]|true|false))/.test(uncommented(start)) &&
    // NumPy prints "[0.1 0.9]".
    !/^\s*\[[-\d.e]+ +[-\d]/.test(start);
}

/** Whether the text is JSON Lines: a whole value on its first line, and more below. */
async function peekLines(pieces: AsyncIterable<string>) {
  let [length, hasLineEnd] = [0, false];
  const second = (seen: readonly string[]) => /\n\s*\S/.exec(uncommented(seen.join("")));
  const { seen, all } = await peek(pieces, (seen) => {
    length += seen.at(-1)?.length ?? 0;
    hasLineEnd ||= seen.at(-1)?.includes("\n") ?? false;
    return length > MAX_LINE_LENGTH || hasLineEnd && second(seen) !== null;
  });
  const match = second(seen);
  const firstLine = match?.input.slice(0, match.index).trimEnd() ?? "";
  return { isLines: /[}\]]$/.test(firstLine) && !/[,\]}]$/.test(match![0]), all };
}

/** Opens JSON Lines, or one JSON value that holds the rows. */
export async function openJson(
  pieces: AsyncIterable<string>,
  origin: Origin,
  { inScores }: Interest,
): Promise<Table> {
  const { isLines, all: text } = await peekLines(pieces);
  async function* parsed() {
    for await (
      const { records, lines } of isLines
        ? lineRecords(text, origin)
        : documentRecords(text, origin, inScores)
    ) {
      yield { records: inScores ? records.map((record) => withRankings(record)) : records, lines };
    }
  }
  const recordsIn = (batches: readonly RecordBatch[]) => batches.flatMap(({ records }) => records);
  const { seen, all } = await peek(
    parsed(),
    (seen) => recordsIn(seen).length >= (seen.length < 256 ? HEAD_ROWS : 1),
  );
  const first = { records: recordsIn(seen), lines: seen.flatMap(({ lines }) => lines) };
  const paths = pathsIn(first.records, origin);
  return {
    ...origin,
    columns: paths.map(nameOfPath),
    hasHeader: paths.some((path) => path.length > 0),
    unit: isLines ? "line" : "row",
    head: toBatch(first, paths),
    async *batches(wanted) {
      for await (const batch of all) yield toBatch(batch, paths, wanted);
    },
  };
}
