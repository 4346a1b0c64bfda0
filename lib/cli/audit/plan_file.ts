// The file that a person fills in: written by --plan, and read by --audit however it was saved.
import { open, stat } from "node:fs/promises";
import Papa from "papaparse";
import { quote, unreadable } from "../../core/errors.ts";
import { columnNamed, lookUp } from "../../tables/columns/columns.ts";
import { interestIn } from "../../tables/columns/interest.ts";
import { startsWith } from "../../tables/formats/bytes.ts";
import { anyNumberOf, textOf } from "../../tables/formats/cells.ts";
import { nameKey } from "../../tables/formats/header_words.ts";
import { loadWhole, withTable } from "../../tables/formats/open.ts";
import { badCell, type Cell, placeOf, type Preview } from "../../tables/formats/table.ts";
import { readingOptions } from "../choices.ts";
import type { Context } from "../context.ts";
import { FORMULA } from "../formula.ts";
import { peekColumns } from "../training_file.ts";
import type { LabelCell } from "./label_classes.ts";
import { fingerprint, type PlanKey, readKey, writeKey } from "./plan_key.ts";

const [ROW, LABEL, KEY] = ["audit_row", "label", "audit_key"];

/** What gives a plan away, even one that has lost some of its columns or its header. */
const MARK =
  /(?<![a-z] )\baudit[_ ]?(row|key)\b(?! [a-z])|\baudit_(row|key)\b|\bq1(-[0-9a-z]+){8}\b/i;

const PARTIAL_SORT =
  "some columns were sorted without the others, so labels may be beside the wrong rows";

const MARKED_BYTES = 2 ** 20;

/** Excel's cells hold 32,767 characters, and the rest of a longer one would spill into a new row. */
const LONGEST_CELL = 32_000;

/** A row's cells may be negative numbers, which are no formulas. */
const FORMULA_BUT_NUMBER = new RegExp(
  `^(?![+-]?\\d+([.,]\\d+)?([eE][+-]?\\d+)?$)(?:${FORMULA.source})`,
);

/** The heading of a test file's column in the plan, where it must not pass for one of ours. */
export function headingOf(name: string): string {
  return [ROW, LABEL, KEY].some((own) => nameKey(own) === nameKey(name)) ? `${name} (test)` : name;
}

/** A plan as CSV: each row's number, an empty label, the row's own cells and its key. */
export function planText(
  columns: readonly string[],
  rows: readonly { key: PlanKey; cells: readonly string[] }[],
): string {
  const cut = (cell: string) =>
    cell.length > LONGEST_CELL ? `${cell.slice(0, LONGEST_CELL)}…` : cell;
  const text = Papa.unparse([
    [ROW, LABEL, ...columns.map(headingOf), KEY],
    ...rows.map(({ key, cells }) => [key.row, "", ...cells.map(cut), writeKey(key)]),
  ], {
    newline: "\n",
    escapeFormulae: FORMULA_BUT_NUMBER,
    quotes: (cell: unknown) => /[;\t|]/.test(String(cell)),
  });
  // Without the byte-order mark, Excel would not read the file as UTF-8.
  return `${/\P{ASCII}/u.test(text) ? "\ufeff" : ""}${text}\n`;
}

/** Whether a file is a plan, filled in or not, sound or not. */
export async function isPlanFile(file: string, context: Context): Promise<boolean> {
  const status = file === "-" ? undefined : await stat(context.path(file)).catch(() => undefined);
  if (!status?.isFile()) return false;
  await using handle = await open(context.path(file)).catch(() => undefined);
  if (!handle) return false;
  const { buffer, bytesRead } = await handle.read(new Uint8Array(MARKED_BYTES), 0, MARKED_BYTES, 0);
  const start = buffer.subarray(0, bytesRead);
  if (!startsWith(start, "PK\x03\x04") && !startsWith(start, "\x1f\x8b")) {
    // Without its zeros, ASCII in UTF-16 is ASCII.
    return MARK.test(new TextDecoder("latin1").decode(start.filter(Boolean)));
  }
  const columns = await peekColumns(file, context, { sheet: context.flags.sheet }) ??
    await peekColumns(file, context);
  return MARK.test(columns?.join() ?? "");
}

/** A row of a plan that has been read back. Its label may be blank. */
export interface PlannedRow extends LabelCell {
  readonly key: PlanKey;
  /** As the plan now has them. */
  readonly cells: readonly Cell[];
}

/** A plan that has been read back. */
export interface FilledPlan {
  readonly name: string;
  readonly columns: readonly string[];
  /** The column of labels. */
  readonly label: string;
  /** By their numbers in the test file. */
  readonly rows: ReadonlyMap<number, PlannedRow>;
  /** How many rows it had when it was drawn. */
  readonly size: number;
  /** How many rows it was drawn from. */
  readonly among: number;
}

function keyColumn(table: Preview): number {
  const index = [...table.columns.keys()].findLast((at) =>
    table.head.rows.some((row) => readKey(row[at]))
  );
  if (index !== undefined) return index;
  const cause = `its column ${quote(KEY)} is lost, which tells how each row was drawn`;
  const cure = `run the same --plan again, and copy the labels over by ${quote(ROW)}`;
  throw unreadable(table.name, `${cause}; ${cure}`);
}

/** A sort of some columns alone leaves labels beside other rows' keys. */
function refusePartialSort(table: Preview, keys: readonly PlanKey[]): void {
  const index = lookUp(table, ROW);
  if (index === undefined) return;
  const planned = new Set(keys.map(({ row }) => row));
  // A number that has only been rounded is seldom another planned row's, and never in a swap.
  const shown = table.head.rows.map((cells) => anyNumberOf(cells[index]));
  const moved = [...keys.keys()].filter((at) =>
    shown[at] !== keys[at].row && planned.has(shown[at])
  );
  if (moved.length < 2 || new Set(shown).size < shown.length) return;
  const problem = `is ${shown[moved[0]]}, but the ${KEY} is that of row ${keys[moved[0]].row}`;
  throw badCell(table, table.head.lines[moved[0]], index, `${problem}; ${PARTIAL_SORT}`);
}

/**
 * Refuses a plan in which a column holds the drawn rows' cells in another order than the keys. `drawn`
 * has each planned row's cells as the test file has them, under `columns`.
 */
export function refuseMovedCells(
  plan: FilledPlan,
  columns: readonly string[],
  drawn: ReadonlyMap<PlannedRow, readonly Cell[]>,
): void {
  const rows = [...drawn.keys()];
  columns.forEach((name, at) => {
    const index = plan.columns.map(nameKey).indexOf(nameKey(headingOf(name)));
    if (index < 0) return;
    const shown = rows.map(({ cells }) => fingerprint([cells[index]]));
    const own = rows.map((row) => fingerprint([drawn.get(row)![at]]));
    const moved = rows.find((_, i) => shown[i] !== own[i]);
    // Cells that a spreadsheet has rewritten are not the same ones in another order.
    if (!moved || shown.sort().join() !== own.sort().join()) return;
    const problem = `${moved.place} has another row's ${quote(name)} beside its ${KEY}`;
    throw unreadable(plan.name, `${problem}; ${PARTIAL_SORT}`);
  });
}

function plannedRows(table: Preview, labelName: string): Map<number, PlannedRow> {
  const keyAt = keyColumn(table);
  const labelAt = columnNamed(table, labelName);
  const rows = new Map<number, PlannedRow>();
  table.head.rows.forEach((cells, at) => {
    const line = table.head.lines[at];
    const key = readKey(cells[keyAt]);
    if (!key) {
      const problem = textOf(cells[keyAt]) === ""
        ? "is empty; only rows that the plan drew can count"
        : "has been changed; copy it from the same --plan, run again";
      throw badCell(table, line, keyAt, problem);
    }
    const [first, twin] = [rows.values().next().value, rows.get(key.row)];
    const place = placeOf(table, line);
    if (first && first.key.plan !== key.plan) {
      throw unreadable(table.name, `${first.place} and ${place} come from different plans`);
    }
    if (twin) {
      throw unreadable(table.name, `${twin.place} and ${place} are both row ${key.row}; keep one`);
    }
    rows.set(key.row, { key, cells, text: textOf(cells[labelAt]), place });
  });
  refusePartialSort(table, [...rows.values()].map(({ key }) => key));
  return rows;
}

/** Reads a plan back. Its separator is its own, as a spreadsheet chose it. */
export async function readPlanFile(
  file: string,
  context: Context,
  label = LABEL,
): Promise<FilledPlan> {
  const { source, name } = context.source(file);
  const { encoding, sheet: given } = readingOptions(context.flags, "test");
  // The sheet may be the test file's alone.
  const sheet = given && await peekColumns(file, context, { sheet: given }) ? given : undefined;
  const options = { name, encoding, sheet };
  return await withTable(source, options, interestIn("features", "all"), async (streamed) => {
    const table = await loadWhole(streamed);
    const rows = plannedRows(table, label);
    context.report(name, { ...table, skipped: 0 });
    const [{ key }] = rows.values();
    return { name, columns: table.columns, label, rows, size: key.size, among: key.rows };
  });
}
