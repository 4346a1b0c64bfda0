// A folder of part files, as Spark, Dask and warehouses write one table.
import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { counted, quote, unreadable } from "../../core/errors.ts";
import { MAX_PARTS } from "../limits.ts";
import { systemError } from "./bytes.ts";
import { type Batch, HEAD_ROWS, joinBatches, type Origin, type Table } from "./table.ts";

/** A table whose file stays open until it is closed. */
export interface OpenTable {
  readonly table: Table;
  close(): Promise<unknown>;
}

/** Markers, checksums and manifests, such as "_SUCCESS" and ".part-0.crc". */
const NO_PART = /^[._]|\.(crc|md)$|manifest|^readme/i;

const DEEPEST = 8;

async function listParts(folder: string, name: string, below: string[] = []): Promise<string[][]> {
  const entries = await readdir(join(folder, ...below));
  // A transaction log says which files count; the others hold rows that were replaced or deleted.
  if (entries.some((entry) => /^(_delta_log|\.hoodie)$/.test(entry))) {
    throw unreadable(name, "it is a Delta or Hudi table; export its rows as Parquet");
  }
  const parts: string[][] = [];
  for (const entry of entries.sort(new Intl.Collator("en", { numeric: true }).compare)) {
    if (NO_PART.test(entry)) continue;
    const path = [...below, entry];
    if (!(await stat(join(folder, ...path))).isDirectory()) parts.push(path);
    else if (path.length < DEEPEST) parts.push(...await listParts(folder, name, path));
    else throw unreadable(name, `it has folders more than ${DEEPEST} deep`);
    if (parts.length > MAX_PARTS) throw unreadable(name, `it has more than ${MAX_PARTS} files`);
  }
  return parts;
}

/** The columns that folders such as "day=2026-01-30" stand for. */
function partitionOf(path: readonly string[]): Map<string, string> {
  const decoded = (text: string) =>
    text === "__HIVE_DEFAULT_PARTITION__"
      ? ""
      : new URLSearchParams(`v=${text.replace(/[+&]/g, encodeURIComponent)}`).get("v")!;
  return new Map(
    path.slice(0, -1).flatMap((folder) => {
      const [, name, value] = /^([^=]+)=(.*)$/s.exec(folder) ?? [];
      return name ? [[name, decoded(value)] as const] : [];
    }),
  );
}

/** Opens a folder as one table. Its files are read in the order of their names, one at a time. */
export async function openFolder(
  folder: string,
  origin: Origin,
  openPart: (path: string, origin: Origin) => Promise<OpenTable>,
  onParts: (done: number, total: number) => void,
): Promise<Table> {
  const paths = await listParts(folder, origin.name)
    .catch((error) => Promise.reject(systemError(origin.name, error)));
  let first: { name: string; table: Table; columns: string[] } | undefined;
  // Lines are counted on through the parts: here is the count at which each part begins.
  const offsets = [0];

  /** Where each of the folder's columns stands in a part; -1 if it does not. */
  function positionsIn(table: Table, path: readonly string[]): number[] {
    const own = [...new Set([...table.columns, ...partitionOf(path).keys()])];
    const added = own.filter((name) => !table.columns.includes(name));
    const columns = [...table.columns, ...added];
    first ??= { name: path.join("/"), table, columns };
    if (columns.join("\0") === first.columns.join("\0")) return [...table.columns.keys()];
    // JSON leaves out what is null, so the parts of one table may differ. Other files may not.
    const isSameSet = new Set([...columns, ...first.columns]).size === own.length &&
      columns.length === first.columns.length;
    if (isSameSet || /^part.*\.json/.test(path.at(-1)!)) {
      return first.columns.map((name) => table.columns.indexOf(name));
    }
    const cause = `${first.name} has the columns ${quote(first.columns)}, ` +
      `and ${path.join("/")} has ${quote(columns)}`;
    throw unreadable(origin.name, `it is a folder whose files are no parts of one table: ${cause}`);
  }

  async function* read(wanted: readonly number[] | "head" | undefined): AsyncIterable<Batch> {
    for (const [number, path] of paths.entries()) {
      const part: Origin = {
        ...origin,
        name: `${origin.name}/${path.join("/")}`,
        notes: [],
        warnings: [],
      };
      const { table, close } = await openPart(join(folder, ...path), part);
      offsets[number + 1] = offsets[number];
      try {
        if (table.head.rows.length === 0) continue;
        const [positions, partition] = [positionsIn(table, path), partitionOf(path)];
        const fixed = first!.columns.map((name) => partition.get(name));
        const own = wanted === "head"
          ? [table.head]
          : table.batches(wanted?.map((at) => positions[at]).filter((at) => at >= 0));
        for await (const batch of own) {
          const lines = batch.lines.map((line) => offsets[number] + line);
          offsets[number + 1] = lines.at(-1) ?? offsets[number + 1];
          const rows = batch.rows.map((row) => fixed.map((cell, at) => row[positions[at]] ?? cell));
          yield { rows, lines };
        }
      } finally {
        await close();
      }
      if (wanted === "head") continue;
      onParts(number + 1, paths.length);
      for (const kind of ["notes", "warnings"] as const) {
        origin[kind].push(...part[kind].map((text) => `${path.join("/")}: ${text}`));
      }
    }
  }

  const head: Batch[] = [];
  for await (const batch of read("head")) {
    if (head.push(batch) && joinBatches(head).rows.length >= HEAD_ROWS) break;
  }
  if (!first) throw unreadable(origin.name, "it is a folder with no rows in it");
  origin.notes.push(`Read the folder's ${counted(paths.length, "file")} as one table`);
  const { hasHeader, unit } = first.table;
  const placeOf = (line: number) => {
    const number = offsets.findIndex((offset) => offset >= line) - 1;
    return `${paths[number].join("/")}, ${unit} ${line - offsets[number]}`;
  };
  const { columns } = first;
  return { ...origin, columns, hasHeader, unit, placeOf, head: joinBatches(head), batches: read };
}
