import { Buffer, isUtf8 } from "node:buffer";
import { quote, unreadable } from "../../core/errors.ts";
import { peekBytes, startsWith } from "./bytes.ts";
import { type Origin, setting } from "./table.ts";

const BYTE_ORDER_MARKS = [
  ["\xef\xbb\xbf", "utf-8"],
  ["\xff\xfe\0\0", "utf-32le"],
  ["\0\0\xfe\xff", "utf-32be"],
  ["\xff\xfe", "utf-16le"],
  ["\xfe\xff", "utf-16be"],
];

/** The warning for text whose encoding had to be guessed. */
const NOT_UTF8 = `Not UTF-8, so read as Windows-1252; ${setting("encoding")} names another`;

/** Decodes the next bytes; called with none, it ends the text. */
type Decode = (chunk?: Uint8Array) => string;

function markedEncoding(start: Uint8Array): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(([mark]) => startsWith(start, mark));
  if (marked) return marked[1];
  // A table is mostly digits and separators, which in UTF-16 have a zero in every other byte.
  const zeros = (parity: number) => start.filter((byte, at) => !byte && at % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.abs(odd - even) > start.length / 4) return odd > even ? "utf-16le" : "utf-16be";
}

/** Feeds `decode` whole characters only; `whole` says how many of the bytes are such. */
function inWholeCharacters(
  whole: (bytes: Uint8Array) => number,
  decode: (bytes: Uint8Array) => string,
): Decode {
  let held: Uint8Array = new Uint8Array();
  return (chunk) => {
    if (!chunk) return decode(held);
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    const end = whole(bytes);
    held = Uint8Array.from(bytes.subarray(end));
    return decode(bytes.subarray(0, end));
  };
}

/** TextDecoder has no UTF-32, which PowerShell can write. */
function utf32(littleEndian: boolean): Decode {
  return inWholeCharacters(({ length }) => length - length % 4, (bytes) => {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let text = "";
    for (let at = 0; at < bytes.length; at += 4) {
      text += String.fromCodePoint(view.getUint32(at, littleEndian));
    }
    return text;
  });
}

/**
 * Reads as Windows-1252 only those words that are not UTF-8, since one stray byte must not misspell
 * the rest. Numbers are the same in every code page, so a wrong guess can only misspell a name.
 */
function utf8OrWestern({ warnings }: Origin): Decode {
  const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
  const western = new TextDecoder("windows-1252");
  const beforeLastCharacter = (bytes: Uint8Array) => {
    const lead = bytes.subarray(-3).findLastIndex((byte) => byte >= 0xc0);
    return lead < 0 ? bytes.length : Math.max(0, bytes.length - 3) + lead;
  };
  return inWholeCharacters(beforeLastCharacter, (bytes) => {
    if (isUtf8(bytes)) return utf8.decode(bytes);
    if (!warnings.includes(NOT_UTF8)) warnings.push(NOT_UTF8);
    return Buffer.from(bytes).toString("latin1").replace(/[\x80-\xff]+/g, (run) => {
      const own = Buffer.from(run, "latin1");
      return (isUtf8(own) ? utf8 : western).decode(own);
    });
  });
}

function decoderFor(encoding: string): Decode {
  if (encoding.startsWith("utf-32")) return utf32(encoding !== "utf-32be");
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (chunk) => decoder.decode(chunk, { stream: chunk !== undefined });
}

/** Whether text can be decoded from the encoding of this name. */
export function isEncoding(name: unknown): boolean {
  try {
    return typeof name === "string" && Boolean(decoderFor(name));
  } catch {
    return false;
  }
}

/** A file's text in pieces, with "\n" for every kind of line end, the last line's included. */
export async function* decodeText(
  chunks: AsyncIterable<Uint8Array>,
  origin: Origin,
  givenEncoding?: string,
): AsyncIterable<string> {
  const { start, all } = await peekBytes(chunks);
  const encoding = markedEncoding(start) ?? givenEncoding;
  if (!encoding && start.filter((byte) => byte < 9).length > 4) {
    throw unreadable(origin.name, "it is neither text nor Parquet");
  }
  if (!markedEncoding(start)) origin.heeded.add("encoding");
  const decode = encoding ? decoderFor(encoding) : utf8OrWestern(origin);
  let held = "";
  const next = (chunk?: Uint8Array) => {
    let text: string;
    try {
      text = held + decode(chunk);
    } catch {
      throw unreadable(origin.name, `it is not valid text in the encoding ${quote(encoding)}`);
    }
    // Joined files keep their byte-order marks, DOS ends a file with Ctrl-Z, and databases leak NULs.
    text = text.replaceAll("\ufeff", "").replaceAll("\x1a", "").replaceAll("\0", "\ufffd");
    held = text.endsWith("\r") && chunk ? text.endsWith("\r\r") ? "\r\r" : "\r" : "";
    // Python's csv module writes "\r\r\n" on Windows, unless told not to.
    return text.slice(0, text.length - held.length).replace(/\r\r?\n|\r/g, "\n");
  };
  for await (const chunk of all) yield next(chunk);
  yield `${next()}\n`;
}
