// From a labelled file, or a saved model, to something that can quantify a test file.
import { open } from "node:fs/promises";
import { QuantifyError, quote, unreadable } from "../core/errors.ts";
import { fittingOf, fitTraining, type Quantifier } from "../core/quantifier.ts";
import { loadModel, MAX_MODEL_LENGTH, saveModel } from "../models/format/model_file.ts";
import { systemError } from "../tables/formats/bytes.ts";
import { classNamed } from "../tables/columns/class_names.ts";
import { type Columns, isColumns } from "../tables/columns/columns.ts";
import { type LabelledRows, readLabelled } from "../tables/read_labelled.ts";
import { writeAtomically } from "../tables/write_atomically.ts";
import type { Learner } from "../learners/learner.ts";
import { createModel, type Model } from "../models/model.ts";
import { train } from "../models/train.ts";
import { chosenLearner, chosenMethod, readingOptions, trainingOptions } from "./choices.ts";
import type { Context } from "./context.ts";
import { listIn, refuse, SCORE_FLAGS, UsageError } from "./flags.ts";

/** A model, and the columns that it reads. */
export interface Trained {
  readonly model: Model;
  readonly columns: Columns;
}

/** Reads a labelled file: its features if a learner or the methods need them, or else its scores. */
export async function readTraining(
  file: string,
  needs: { learner?: Learner; methods: readonly Quantifier[]; like?: Columns },
  context: Context,
): Promise<LabelledRows> {
  const { learner, methods, like } = needs;
  const onScores = methods.filter(({ input }) => input === "scores");
  const input = learner || onScores.length < methods.length ? "features" : "scores";
  if (learner && onScores.length === 0) {
    throw new UsageError(`--learner has no use: ${methods[0].name} reads the features themselves`);
  }
  if (input === "features" && !learner && onScores.length > 0) {
    throw new UsageError(`${onScores[0].name} needs --learner beside methods that read features`);
  }
  if (input === "scores") refuse(context.flags, ["features", "ignore"], "needs --learner");
  else refuse(context.flags, SCORE_FLAGS, "has no use where the files hold features");
  if (onScores.length === 0) refuse(context.flags, ["positive", "summary-size"], "is for scores");
  const { source, name } = context.source(file);
  const options = {
    ...readingOptions(context.flags, like ? "test" : "train"),
    name,
    onProgress: context.progress(name),
  };
  const inherited = input === "features"
    ? { features: like?.names ?? options.features, ignore: like ? [] : options.ignore }
    : { positive: options.positive ?? (like?.names.length === 1 ? like.positive : undefined) };
  const table = await readLabelled(source, input, { ...options, ...inherited });
  context.report(name, table);
  if (input === "scores" || options.positive === undefined) return table;
  const positive = classNamed(table.classes, options.positive);
  if (positive !== undefined && table.classes.length === 2) {
    return { ...table, columns: { ...table.columns, positive } };
  }
  throw unreadable(name, `--positive names one of two classes, but it has ${quote(table.classes)}`);
}

/** Without a learner, there may be nothing to draw at random and nothing to share among threads. */
function reportIdleTraining(quantifier: Quantifier, context: Context): void {
  if (!("seed" in quantifier.options)) context.idle("seed", `${quantifier.name} takes no seed`);
  context.idle("workers", "it is for --learner and --compare");
}

/** Learns from a labelled file. */
export async function trainOn(file: string, context: Context, hasTest: boolean): Promise<Trained> {
  const { flags } = context;
  const [quantifier, learner] = [chosenMethod(flags), chosenLearner(flags)];
  const options = trainingOptions(flags);
  const { rows, labels, classes, columns, groups } = await readTraining(
    file,
    { learner, methods: [quantifier] },
    context,
  );
  if (!learner) reportIdleTraining(quantifier, context);
  const lacking = `names no column of ${file}, and there is no TEST file`;
  if (!hasTest && columns.weights === undefined) refuse(flags, ["weights"], lacking);
  if (!hasTest && !groups) context.idle("by", `it ${lacking}`);
  const named = { classes, positive: columns.positive };
  const model = columns.input === "scores"
    ? createModel(quantifier.fit(rows, labels, named))
    : await train(quantifier, learner ?? null, rows, labels, {
      ...options,
      ...named,
      featureNames: columns.names,
      onProgress: context.progress("Training"),
    });
  return { model, columns };
}

/** Saves a model with the names of its columns. */
export async function saveTrained({ model, columns }: Trained, file: string, context: Context) {
  // A column of counts belongs to this file, whereas the others say how to read the next one.
  const { weights: _, ...kept } = columns;
  const text = saveModel(model, { metadata: { columns: kept } });
  await context.save(file, (path) => writeAtomically(path, text));
  context.note(`Saved the model as ${file}`);
}

async function readModel(file: string, context: Context): Promise<Model> {
  try {
    await using handle = await open(context.path(file));
    if ((await handle.stat()).size > MAX_MODEL_LENGTH) {
      throw new QuantifyError(`a model may have ${MAX_MODEL_LENGTH} bytes`);
    }
    return loadModel(await handle.readFile("utf8"));
  } catch (error) {
    if (!(error instanceof QuantifyError)) throw systemError(file, error);
    throw unreadable(file, error.message.replace(/^Cannot (read|load) (the|a) model: /, ""));
  }
}

/** The columns of a model that a program saved, and so without those of a file. */
function impliedColumns(model: Model, context: Context): Columns {
  const { input, positive, predictedClasses } = fittingOf(model.fitted)!.training;
  const classes = [...model.classes];
  if (input === "scores" && !model.classifier) {
    if (predictedClasses) return { input, classes, names: ["prediction"], form: "classes" };
    return { input, classes, names: classes.map(String), positive: classes[positive] };
  }
  const names = listIn(context.flags.features) ?? model.featureNames;
  if (names) return { input: "features", classes, names: [...names] };
  throw new UsageError("The model has no feature names; give them in order with --features");
}

/** Loads a model. Another method, or an interval, is fitted on the training scores that it holds. */
export async function loadTrained(file: string, context: Context): Promise<Trained> {
  const { flags } = context;
  const unused = ["learner", "learner-option", "folds", "calibration", "label", "ignore"] as const;
  refuse(flags, unused, "has no use with --model, which is trained already");
  const saved = await readModel(file, context);
  const { columns } = Object(saved.metadata);
  const { training } = fittingOf(saved.fitted)!;
  const quantifier = chosenMethod(flags, saved.quantifier);
  if (quantifier.input !== training.input) {
    throw new UsageError(
      `${quantifier.name} reads ${quantifier.input}, but ${file} holds ${training.input}`,
    );
  }
  if (saved.classifier || training.input === "features") {
    refuse(flags, [...SCORE_FLAGS, "positive"], `has no use: ${file} reads features`);
  } else refuse(flags, ["features"], `has no use: ${file} reads scores`);
  if (training.input === "features") refuse(flags, ["summary-size"], "is for scores");
  if (flags["test-scores"]) {
    refuse(flags, ["scores"], "has no use beside --test-scores and --model");
  }
  reportIdleTraining(quantifier, context);
  const isSame = JSON.stringify(quantifier) === JSON.stringify(saved.quantifier);
  return {
    model: isSame ? saved : createModel(fitTraining(quantifier, training), saved),
    columns: isColumns(columns) && !flags.features ? columns : impliedColumns(saved, context),
  };
}
