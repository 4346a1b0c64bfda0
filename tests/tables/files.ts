import binaries from "../fixtures/prediction_files.json" with { type: "json" };
import parquet from "../fixtures/scores_parquet.json" with { type: "json" };

/** A file with these lines. */
export function file(...lines: string[]): Blob {
  return new Blob([lines.map((line) => `${line}\n`).join("")]);
}

/** Bytes as a stream of pieces of one size, so that characters and line ends get cut. */
export async function* inPieces(bytes: Uint8Array, size: number): AsyncIterable<Uint8Array> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.slice(at, at + size);
}

/** A Parquet file of id, day, label, scores { ham, spam } and a list. */
export const PARQUET: Uint8Array = Uint8Array.from(atob(parquet.base64), (c) => c.charCodeAt(0));

/** A Parquet file or a workbook with the scores 0.9, 0.1, 0.25 and 0.75. */
export function binary(name: Exclude<keyof typeof binaries, "about">): Uint8Array {
  return Uint8Array.from(atob(binaries[name]), (c) => c.charCodeAt(0));
}
