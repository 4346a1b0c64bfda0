// What a file's columns say of each row's class, and the options that settle it.
import { quote } from "../../core/errors.ts";
import type { Label } from "../../core/labels.ts";
import { type Cell, type Preview, setting } from "../formats/table.ts";
import { type Columns, listed } from "../columns/columns.ts";
import type { LabelColumn } from "../columns/label_column.ts";

/** Which columns hold the scores, where their names do not say. */
export interface ScoreOptions {
  /**
   * The score columns: a list of names, or each class's column by the name of the class. In place
   * of a column may stand the name that the classifier gives the class, such as `LABEL_0`.
   */
  scores?: readonly string[] | Readonly<Record<string, string>>;
  /** Of two classes, the one whose probability a single score is. */
  positive?: Label;
  /** Whether the scores are logits or log-probabilities. */
  logits?: boolean;
}

/** The columns from which a row's scores are read, and how. */
export interface ScoreColumns extends Pick<Columns, "form" | "scale" | "aliases" | "positive"> {
  readonly classes: Label[];
  /** One column for each class, or else one for all. */
  readonly indices: number[];
  /** The column of predicted classes beside a single score. */
  readonly predicted?: number;
  /** Whether that score may yet prove a confidence, the first rows all predicting its class. */
  readonly mayBeConfidence?: boolean;
}

/** All that is known when a file's scores are looked for. */
export interface Search extends ScoreOptions {
  readonly table: Preview;
  readonly classes: readonly Label[];
  /** Columns that have another use. */
  readonly taken: readonly (number | undefined)[];
  /** A labelled file's true classes. */
  readonly label?: LabelColumn;
  /** How many times a row of the labelled file counts. Default: once. */
  readonly weightOf?: (row: readonly Cell[]) => number;
  /** How the labelled file was read, if this is a test file. */
  readonly training?: Columns;
  readonly aliases?: Columns["aliases"];
}

/** A search in a test file. */
export type TestSearch = Search & { readonly training: Columns };

/** The flag that names this file's scores. */
export function scoresFlag({ training }: Search): string {
  return training ? "--test-scores" : "--scores";
}

/** The same, for those who call the library too. */
export function scoresSetting({ training }: Search): string {
  return `${training ? "--test-scores or " : ""}${setting("scores")}`;
}

/** Shows how to tie names to classes. */
export function byClassHint(search: Search, what = "COLUMN"): string {
  const { classes } = search;
  const example = classes.slice(0, 2).map((label) => `${label}=${what}`).join(",");
  const flag = `${scoresFlag(search)} ${example}${classes.length > 2 ? ",…" : ""}`;
  return `say which is which, as in ${flag}${
    search.training ? " (--scores is for both files)" : ""
  }`;
}

/** Says what each column is read as. */
export function describeScores(table: Preview, found: ScoreColumns): string {
  const { classes, indices, positive, form, scale, predicted, aliases } = found;
  const [names, name] = [listed(table, indices), quote(table.columns[indices[0]])];
  const [one, many] = scale === "logits"
    ? ["logit", "logits"]
    : scale
    ? ["log-probability", "log-probabilities"]
    : ["probability", "probabilities"];
  const use = form === "classes"
    ? `${name} as the predicted class`
    : form === "pairs"
    ? `${name} as ${many} by label`
    : form === "confidence"
    ? `${quote(table.columns[predicted!])} as the predicted class and ${name} as its ${one}`
    : indices.length === 1
    ? `${name} as the ${one} of ${quote(positive)}`
    : `${names} as the ${many}${names === quote(classes) ? "" : ` of ${quote(classes)}`}`;
  if (!aliases || !form) return use;
  const [own, meant] = [0, 1].map((side) => quote(aliases.map((alias) => alias[side])));
  return `${use}, where ${own} stand for ${meant}`;
}

/** What is kept of a labelled file's columns, to find a test file's by. */
export function toColumns(table: Preview, found: ScoreColumns): Columns {
  const { indices, classes, positive, form, scale, aliases, predicted } = found;
  const rest = { positive, form, scale, aliases, predicted: table.columns[predicted ?? -1] };
  return {
    input: "scores",
    names: indices.map((at) => table.columns[at]),
    classes,
    ...Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== undefined)),
  };
}
