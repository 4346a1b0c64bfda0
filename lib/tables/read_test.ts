// Streams a test file, whose columns are found by those of a labelled one.
import { counted, quote, unreadable } from "../core/errors.ts";
import { columnNamed, type Columns, lookUp } from "./columns/columns.ts";
import { describeFeatures, matchFeatureColumns } from "./columns/feature_columns.ts";
import { featureReader } from "./columns/feature_reader.ts";
import { isSingle } from "./columns/find_scores.ts";
import { groupColumn } from "./columns/group_column.ts";
import { interestIn } from "./columns/interest.ts";
import { scan, type Scanned } from "./columns/scan.ts";
import { describeScores, type ScoreOptions } from "./columns/score_columns.ts";
import { scoreReader } from "./columns/score_reader.ts";
import { testScores } from "./columns/test_scores.ts";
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

/** What a caller needs of a test file, besides its values. */
export interface TestUse {
  /** Columns whose cells it reads itself, and which so hold no scores; or all the file's own. */
  also?: readonly string[] | "all";
  /** Whether it can make do with predicted classes where training had probabilities. */
  acceptsClasses?: boolean;
  /** Hears of the table and the indices of `also`, and gives what takes each batch of rows. */
  open(table: Preview, also: readonly number[]): (batch: Scanned<string>) => void;
}

/** What became of a test file. */
export interface TestReading extends Reading, Pick<Origin, "heeded"> {
  /** Whether its score is one class's probability, which is what `positive` is for. */
  hasSingleScore: boolean;
  /** Whether its rows are predicted classes, though the training rows are probabilities. */
  lacksProbabilities: boolean;
}

function chooseValues(
  table: Preview,
  training: Columns,
  options: TestOptions,
  taken: (number | undefined)[],
) {
  if (training.input === "features") {
    const indices = matchFeatureColumns(table, training.names);
    const reader = featureReader(table, indices, options.decimal);
    return {
      reader,
      use: describeFeatures(table, indices),
      lacksProbabilities: false,
      hasSingleScore: false,
    };
  }
  const found = testScores({ ...options, table, classes: training.classes, taken, training });
  const lacksProbabilities = found.form === "classes" && training.form !== "classes";
  return {
    reader: scoreReader(table, found),
    use: describeScores(table, found),
    lacksProbabilities,
    hasSingleScore: isSingle(found),
  };
}

/** Streams a test file's rows, each with its group if there is a column `by`. */
export function scanTest(
  source: Source,
  training: Columns,
  options: TestOptions & GroupOptions,
  { also = [], acceptsClasses, open }: TestUse,
): Promise<TestReading> {
  const { by, weights, scores = [] } = options;
  const names = [by, weights, training.predicted, ...training.names, ...Object.values(scores)];
  const interest = interestIn(training.input, also === "all" ? also : [...names, ...also]);
  return withTable(source, options, interest, async (table) => {
    const groupIndex = by === undefined ? undefined : columnNamed(table, by);
    // The column may be the labelled file's alone.
    const findWeights = weights === training.weights ? lookUp : columnNamed;
    const weightIndex = weights === undefined ? undefined : findWeights(table, weights);
    const named = also === "all" ? [] : also.map((name) => columnNamed(table, name));
    const taken = [groupIndex, weightIndex, ...named];
    const { reader, use, ...kind } = chooseValues(table, training, options, taken);
    // A threshold other than a half would make the training rows' best classes the wrong ones.
    const ownPredictions = training.form === undefined ? training.predicted : undefined;
    if (kind.lacksProbabilities && (!acceptsClasses || ownPredictions !== undefined)) {
      const cure = `train on predicted classes too, as with --scores ${ownPredictions ?? "COLUMN"}`;
      throw unreadable(
        table.name,
        `it has only ${use}, but the training rows hold probabilities; ${cure}`,
      );
    }
    const extra = also === "all" ? [...table.columns.keys()].slice(0, table.ownColumns) : named;
    const { rows, skipped } = await scan(table, reader, {
      key: groupIndex === undefined ? undefined : groupColumn(table, groupIndex),
      weight: weightIndex === undefined
        ? undefined
        : weightReader(table, weightIndex, options.decimal),
      also: extra,
      skipMissing: options.skipMissing,
    }, open(table, extra));
    if (weightIndex === undefined) warnOfUnusedWeights(table, [...taken, ...reader.indices]);
    const weighed = weightIndex === undefined
      ? ""
      : `, weighted by ${quote(table.columns[weightIndex])}`;
    const notes = [`Read ${counted(rows, "row")}, with ${use}${weighed}`, ...table.notes];
    return { skipped, notes, warnings: table.warnings, heeded: table.heeded, ...kind };
  });
}
