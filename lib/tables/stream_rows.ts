// Streams a test file, whose columns are found by those of a labelled one.
import { counted, quote, unreadable } from "../core/errors.ts";
import { Frame } from "../core/frame.ts";
import { columnNamed, type Columns, lookUp } from "./columns/columns.ts";
import { describeFeatures, matchFeatureColumns } from "./features/number_columns.ts";
import { featureReader } from "./features/number_reader.ts";
import { isSingle } from "./scores/detection.ts";
import { type FeatureKind, frameReader } from "./features/frame_reader.ts";
import { groupColumn } from "./columns/group_column.ts";
import { interestIn } from "./columns/interest.ts";
import { scan, type Scanned, type ValueReader } from "./columns/scan.ts";
import { describeScores, type ScoreOptions } from "./scores/interpretation.ts";
import { scoreReader } from "./scores/probability_reader.ts";
import { testScores } from "./scores/follow_training.ts";
import { warnOfUnusedWeights, type WeightOptions, weightReader } from "./columns/weight_column.ts";
import type { Source } from "./formats/bytes.ts";
import { type FileOptions, withTable } from "./formats/open.ts";
import type { Origin, Preview } from "./formats/table.ts";
import type { Reading } from "./read_labelled.ts";

/** How to read a test file. */
export interface TestOptions extends FileOptions, ScoreOptions, WeightOptions {}

/** The option that splits a test file's rows. */
export interface GroupOptions {
  /** A column, such as the day or the segment, each of whose values gets a result of its own. */
  by?: string;
}

/** Some rows of a test file. */
export interface TestBatch extends Scanned<string> {
  /** In place of `values`, which then give only the weights, if the features have `kinds`. */
  readonly frame?: Frame;
}

/** What a caller needs of a test file, besides its values. */
export interface TestUse {
  /** Columns whose cells it reads itself, and which so hold no scores; or all the file's own. */
  also?: readonly string[] | "all";
  /** Finds further such columns, among those that are not `taken`. They come after `also`. */
  findAlso?(table: Preview, taken: readonly (number | undefined)[]): number[];
  /** Whether it can make do with predicted classes where training had probabilities. */
  acceptsClasses?: boolean;
  /** Whether a file without the column `by` is one group. */
  mayBeOneGroup?: boolean;
  /** What each feature holds, if they are wanted as a data frame. */
  kinds?: readonly FeatureKind[];
  /** Hears of the table and the indices of `also`, and gives what takes each batch of rows. */
  open(table: Preview, also: readonly number[]): (batch: TestBatch) => void;
}

/** How a file's values are read. */
export interface Values
  extends Partial<Pick<TestReading, "hasSingleScore" | "lacksProbabilities">> {
  readonly reader: ValueReader;
  /** Says what the columns are read as. */
  readonly use: string;
  readonly frameOf?: (batch: Scanned<string>) => Frame;
}

/** Finds the values of a file that has no labelled one to go by. */
export type ValueFinder = (table: Preview, taken: readonly (number | undefined)[]) => Values;

/** What became of a test file. */
export interface TestReading extends Reading, Pick<Origin, "heeded"> {
  /** Whether its score is one class's probability, which is what `positive` is for. */
  hasSingleScore: boolean;
  /** Whether its rows are predicted classes, though the training rows are probabilities. */
  lacksProbabilities: boolean;
  /** Whether its rows are split by the column `by`. */
  hasGroups: boolean;
}

function featuresLike(
  table: Preview,
  { names, dayFirst }: Columns,
  options: TestOptions,
  kinds?: readonly FeatureKind[],
): Values {
  const indices = matchFeatureColumns(table, names);
  const use = describeFeatures(table, indices, kinds);
  if (!kinds) return { reader: featureReader(table, indices, options.decimal), use };
  const reader = frameReader(table, indices, kinds, options, dayFirst);
  const frameOf = (batch: Scanned<string>) => {
    const columns = new Map(reader.columnsOf(batch).map((cells, j) => [names[j], cells]));
    return new Frame(table.name, batch.values.rows, names, (name) => columns.get(name));
  };
  return { reader, use, frameOf };
}

function scoresLike(
  table: Preview,
  training: Columns,
  options: TestOptions,
  taken: (number | undefined)[],
  acceptsClasses?: boolean,
): Values {
  const [{ classes }, { scores, positive, logits }] = [training, options];
  const found = testScores({ scores, positive, logits, table, classes, taken, training });
  const use = describeScores(table, found);
  const lacksProbabilities = found.form === "classes" && training.form !== "classes";
  // A threshold other than a half would make the training rows' best classes the wrong ones.
  const ownPredictions = training.form === undefined ? training.predicted : undefined;
  if (lacksProbabilities && (!acceptsClasses || ownPredictions !== undefined)) {
    const cure = `train on predicted classes too, as with --scores ${ownPredictions ?? "COLUMN"}`;
    throw unreadable(
      table.name,
      `it has only ${use}, but the training rows hold probabilities; ${cure}`,
    );
  }
  const reader = scoreReader(table, found);
  return { reader, use, lacksProbabilities, hasSingleScore: isSingle(found) };
}

/** Streams a test file's rows, each with its group if there is a column `by`. */
export function scanTest(
  source: Source,
  training: Columns | ValueFinder,
  options: TestOptions & GroupOptions,
  { also = [], findAlso, acceptsClasses, mayBeOneGroup, kinds, open }: TestUse,
): Promise<TestReading> {
  const { by, weights, scores = [] } = options;
  const known = typeof training === "function" ? undefined : training;
  const names = [by, weights, known?.predicted, ...known?.names ?? [], ...Object.values(scores)];
  const interest = interestIn(
    known?.input ?? "scores",
    also === "all" ? also : [...names, ...also],
  );
  return withTable(source, options, interest, async (table) => {
    const findGroups = mayBeOneGroup ? lookUp : columnNamed;
    const groupIndex = by === undefined ? undefined : findGroups(table, by);
    if (by !== undefined && groupIndex === undefined) {
      table.notes.push(`It has no column ${quote(by)}, and so is one new group`);
    }
    // The column may be the labelled file's alone.
    const findWeights = weights === known?.weights ? lookUp : columnNamed;
    const weightIndex = weights === undefined ? undefined : findWeights(table, weights);
    if (weights !== undefined && weightIndex === undefined) {
      table.notes.push(`It has no column ${quote(weights)}, so each row counts once`);
    }
    const named = also === "all" ? [] : also.map((name) => columnNamed(table, name));
    named.push(...findAlso?.(table, [groupIndex, weightIndex, ...named]) ?? []);
    const taken = [groupIndex, weightIndex, ...named];
    const { reader, use, frameOf, hasSingleScore = false, lacksProbabilities = false } =
      typeof training === "function"
        ? training(table, taken)
        : training.input === "features"
        ? featuresLike(table, training, options, kinds)
        : scoresLike(table, training, options, taken, acceptsClasses);
    const extra = also === "all" ? [...table.columns.keys()].slice(0, table.ownColumns) : named;
    const take = open(table, extra);
    const { rows, skipped } = await scan(table, reader, {
      key: groupIndex === undefined ? undefined : groupColumn(table, groupIndex),
      weight: weightIndex === undefined
        ? undefined
        : weightReader(table, weightIndex, options.decimal),
      also: extra,
      skipMissing: options.skipMissing,
    }, (batch) => take({ ...batch, frame: frameOf?.(batch) }));
    if (weightIndex === undefined) warnOfUnusedWeights(table, [...taken, ...reader.indices]);
    const weighed = weightIndex === undefined
      ? ""
      : `, weighted by ${quote(table.columns[weightIndex])}`;
    return {
      skipped,
      notes: [`Read ${counted(rows, "row")}, with ${use}${weighed}`, ...table.notes],
      warnings: table.warnings,
      heeded: table.heeded,
      hasSingleScore,
      lacksProbabilities,
      hasGroups: groupIndex !== undefined,
    };
  });
}
