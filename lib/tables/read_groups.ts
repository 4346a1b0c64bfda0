// Streams a test file, whose columns are found by those of a labelled one.
import { counted, quote, unreadable } from "../core/errors.ts";
import { concatenate, type Sample, selectRows } from "../core/sample.ts";
import { inGroupOrder } from "../core/group_order.ts";
import { rowsByGroup } from "../core/groups.ts";
import { MAX_GROUPS } from "../core/limits.ts";
import { MAX_CELLS } from "./limits.ts";
import { Summarizer } from "../summaries/summarizer.ts";
import type { SummaryOptions } from "../summaries/summary.ts";
import type { Source } from "./formats/bytes.ts";
import { textOf } from "./formats/cells.ts";
import { columnNamed, type Columns } from "./columns/columns.ts";
import { matchFeatureColumns } from "./columns/feature_columns.ts";
import { describeFeatures, describeScores, type Reading } from "./read_labelled.ts";
import { type FileOptions, withTable } from "./formats/open.ts";
import { type KeyColumn, scan } from "./columns/scan.ts";
import { matchScoreColumns, type ScoreOptions } from "./columns/score_columns.ts";
import type { Cell, Preview } from "./formats/table.ts";
import { featureReader, scoreReader } from "./columns/values.ts";

/** How to read a test file. */
export interface TestOptions extends FileOptions, ScoreOptions {}

/** The option that splits a test file's rows. */
export interface GroupOptions {
  /** A column, such as the day or the segment, each of whose values gets a result of its own. */
  by?: string;
}

/** The group of every row where there is no `by`. */
export const WHOLE = "";

function groupColumn(table: Preview, index: number): KeyColumn<string> {
  const groups = new Map<Cell, string>();
  const keyOf = (cell: Cell) => {
    const known = groups.get(cell);
    if (known !== undefined) return known;
    if (groups.size === MAX_GROUPS) {
      const name = quote(table.columns[index]);
      throw unreadable(table.name, `the column ${name} has more than ${MAX_GROUPS} groups`);
    }
    // A slice of the file's text would keep its whole chunk in memory.
    const copy = structuredClone(cell);
    return groups.set(copy, textOf(copy)).get(copy);
  };
  return { index, keyOf };
}

function chooseColumns(table: Preview, columns: Columns, options: TestOptions, by?: number) {
  if (columns.input === "scores") {
    const found = matchScoreColumns(table, columns, options, by);
    return { reader: scoreReader(table, found), use: describeScores(table, found) };
  }
  const indices = matchFeatureColumns(table, columns.names);
  const reader = featureReader(table, indices, options.decimal);
  return { reader, use: describeFeatures(table, indices) };
}

/** A file of counted scores would otherwise pass, without a word, for one of single rows. */
function unusedWeights(table: Preview, { names }: Columns, by?: number): string[] {
  return table.columns
    .filter((name, at) =>
      /^((sample.?)?weights?|counts?)$/i.test(name) && at !== by && !names.includes(name)
    )
    .map((name) => `The column ${quote(name)} is not read as weights: each row counts once.`);
}

/** Gathers the rows of one group. */
interface Collector {
  add(rows: Sample): unknown;
  finish(): Sample;
}

/** What becomes of a test file's rows. */
export interface Gathering {
  /** Whether each group is kept as a summary, or else whole. */
  summarize: boolean;
  /** Applied to each batch first: a model's way from features to scores. */
  transform?: (rows: Sample) => Sample;
}

function keepAll(count: (rows: Sample) => void): Collector {
  const parts: Sample[] = [];
  return { add: (rows) => count(parts[parts.length] = rows), finish: () => concatenate(parts) };
}

/** Streams a test file, and gives each group's rows. */
export function readGroups(
  source: Source,
  columns: Columns,
  options: TestOptions & GroupOptions & SummaryOptions,
  { summarize, transform = (rows) => rows }: Gathering,
): Promise<Reading & { groups: Map<string, Sample> }> {
  return withTable(source, options, async (table) => {
    const by = options.by === undefined ? undefined : columnNamed(table, options.by);
    const { reader, use } = chooseColumns(table, columns, options, by);
    const key = by === undefined ? undefined : groupColumn(table, by);
    const collectors = new Map<string, Collector>();
    let held = 0;
    const count = ({ values }: Sample) => {
      if ((held += values.length) <= MAX_CELLS) return;
      const cause = `its rows are needed in memory, where ${MAX_CELLS} values are the limit`;
      throw unreadable(table.name, `${cause}; only scores can stream through a summary`);
    };
    const take = (group: string, rows: Sample) => {
      if (!collectors.has(group)) {
        collectors.set(
          group,
          summarize ? new Summarizer(rows.width, options.size) : keepAll(count),
        );
      }
      collectors.get(group)!.add(rows);
    };
    const { rows, skipped } = await scan(table, reader, { ...options, key }, (values, keys) => {
      const batch = transform(values);
      if (!key) take(WHOLE, batch);
      for (const [group, members] of rowsByGroup(keys)) take(group, selectRows(batch, members));
    });
    const groups = inGroupOrder([...collectors].map(([group, own]) => [group, own.finish()]));
    return {
      groups,
      skipped,
      notes: [`Read ${counted(rows, "row")}, with ${use}`, ...table.notes],
      warnings: [...table.warnings, ...unusedWeights(table, columns, by)],
    };
  });
}
